package taxben

// Benefits are the rates and means tests of pensions and allowances.
type Benefits struct {
	PensionSingle            float64 `toml:"pension_basic_single" unit:"AUD/year" optional:"true"`
	PensionPartnered         float64 `toml:"pension_basic_partnered_each" unit:"AUD/year" optional:"true"`
	SupplementSingle         float64 `toml:"pension_gst_supplement_single" unit:"AUD/year" optional:"true"`
	SupplementPartnered      float64 `toml:"pension_gst_supplement_partnered_each" unit:"AUD/year" optional:"true"`
	PensionFreeAreaSingle    float64 `toml:"pension_free_area_single" unit:"AUD/year" optional:"true"`
	PensionFreeAreaPartnered float64 `toml:"pension_free_area_partnered_each" unit:"AUD/year" optional:"true"`
	PensionTaperSingle       float64 `toml:"pension_taper_single" unit:"rate" optional:"true"`
	PensionTaperPartnered    float64 `toml:"pension_taper_each_partner" unit:"rate" optional:"true"`
	PensionAssetTaper        float64 `toml:"pension_asset_taper" unit:"rate" optional:"true"`
	PensionAge               float64 `toml:"pension_age" unit:"years" optional:"true"`

	AssetLimitOwnerSingle    float64 `toml:"asset_limit_owner_single" unit:"AUD" optional:"true"`
	AssetLimitOwnerCouple    float64 `toml:"asset_limit_owner_couple" unit:"AUD" optional:"true"`
	AssetLimitNonownerSingle float64 `toml:"asset_limit_nonowner_single" unit:"AUD" optional:"true"`
	AssetLimitNonownerCouple float64 `toml:"asset_limit_nonowner_couple" unit:"AUD" optional:"true"`

	NewstartSingle          float64 `toml:"newstart_single_21plus" unit:"AUD/year" optional:"true"`
	NewstartSingleWithChild float64 `toml:"newstart_single_with_child" unit:"AUD/year" optional:"true"`
	NewstartPartnered       float64 `toml:"newstart_partnered_each" unit:"AUD/year" optional:"true"`
	NewstartFreeArea        float64 `toml:"newstart_free_area" unit:"AUD/year" optional:"true"`
	NewstartSecondThreshold float64 `toml:"newstart_second_threshold" unit:"AUD/year" optional:"true"`
	NewstartTaper1          float64 `toml:"newstart_taper_1" unit:"rate" optional:"true"`
	NewstartTaper2          float64 `toml:"newstart_taper_2" unit:"rate" optional:"true"`
	ParentingSingle         float64 `toml:"parenting_payment_single" unit:"AUD/year" optional:"true"`
	ParentingPartnered      float64 `toml:"parenting_payment_partnered" unit:"AUD/year" optional:"true"`

	DeemingRateLow         float64 `toml:"deeming_rate_low" unit:"rate" optional:"true"`
	DeemingRateHigh        float64 `toml:"deeming_rate_high" unit:"rate" optional:"true"`
	DeemingThresholdSingle float64 `toml:"deeming_threshold_single" unit:"AUD" optional:"true"`
	DeemingThresholdCouple float64 `toml:"deeming_threshold_couple" unit:"AUD" optional:"true"`
}

// FamilyParts are Parts A and B of Family Tax Benefit.
type FamilyParts struct {
	PartAMaxUnder13             float64 `toml:"ftb_a_max_under13" unit:"AUD/year" optional:"true"`
	PartAMax13To15              float64 `toml:"ftb_a_max_13_15" unit:"AUD/year" optional:"true"`
	PartAMax16To17              float64 `toml:"ftb_a_max_16_17" unit:"AUD/year" optional:"true"`
	PartAMax18To24              float64 `toml:"ftb_a_max_18_24" unit:"AUD/year" optional:"true"`
	PartABaseUnder18            float64 `toml:"ftb_a_base_under18" unit:"AUD/year" optional:"true"`
	PartABase18To24             float64 `toml:"ftb_a_base_18_24" unit:"AUD/year" optional:"true"`
	PartALowerFreeArea          float64 `toml:"ftb_a_lower_free_area" unit:"AUD/year" optional:"true"`
	PartAHigherFreeArea         float64 `toml:"ftb_a_higher_free_area" unit:"AUD/year" optional:"true"`
	PartAHigherFreeAreaPerChild float64 `toml:"ftb_a_higher_free_area_per_extra_child" unit:"AUD/year" optional:"true"`
	PartATaper1                 float64 `toml:"ftb_a_taper_1" unit:"rate" optional:"true"`
	PartATaper2                 float64 `toml:"ftb_a_taper_2" unit:"rate" optional:"true"`
	PartBYoungestUnder5         float64 `toml:"ftb_b_youngest_under5" unit:"AUD/year" optional:"true"`
	PartBYoungest5Plus          float64 `toml:"ftb_b_youngest_5plus" unit:"AUD/year" optional:"true"`
	PartBFreeArea               float64 `toml:"ftb_b_free_area" unit:"AUD/year" optional:"true"`
	PartBTaper                  float64 `toml:"ftb_b_taper" unit:"rate" optional:"true"`
}

// Rules are all the numbers of a System but its income tax scale. Their names
// are those of the parameter table's rows.
type Rules struct {
	Benefits
	FamilyParts

	DeductionRate float64 `toml:"deduction_rate" unit:"rate" optional:"true"`

	MedicareRate               float64 `toml:"medicare_rate" unit:"rate" optional:"true"`
	MedicareShadeIn            float64 `toml:"medicare_shade_in" unit:"rate" optional:"true"`
	MedicareThresholdSingle    float64 `toml:"medicare_threshold_single" unit:"AUD/year" optional:"true"`
	MedicareThresholdPensioner float64 `toml:"medicare_threshold_pensioner" unit:"AUD/year" optional:"true"`
	MedicareThresholdFamily    float64 `toml:"medicare_threshold_family" unit:"AUD/year" optional:"true"`
	MedicareThresholdPerChild  float64 `toml:"medicare_threshold_per_child" unit:"AUD/year" optional:"true"`

	SuperContributionRate   float64 `toml:"super_contribution_rate" unit:"rate" optional:"true"`
	SurchargeRate           float64 `toml:"super_surcharge_rate" unit:"rate" optional:"true"`
	SurchargeLowerThreshold float64 `toml:"super_surcharge_lower_threshold" unit:"AUD/year" optional:"true"`
	SurchargeUpperThreshold float64 `toml:"super_surcharge_upper_threshold" unit:"AUD/year" optional:"true"`

	LowIncomeRebate                   float64 `toml:"low_income_rebate_max" unit:"AUD/year" optional:"true"`
	LowIncomeRebateThreshold          float64 `toml:"low_income_rebate_threshold" unit:"AUD/year" optional:"true"`
	LowIncomeRebateTaper              float64 `toml:"low_income_rebate_taper" unit:"rate" optional:"true"`
	PensionerRebateSingle             float64 `toml:"pensioner_rebate_single" unit:"AUD/year" optional:"true"`
	PensionerRebateThresholdSingle    float64 `toml:"pensioner_rebate_threshold_single" unit:"AUD/year" optional:"true"`
	PensionerRebatePartnered          float64 `toml:"pensioner_rebate_partnered_each" unit:"AUD/year" optional:"true"`
	PensionerRebateThresholdPartnered float64 `toml:"pensioner_rebate_threshold_partnered_each" unit:"AUD/year" optional:"true"`
	PensionerRebateTaper              float64 `toml:"pensioner_rebate_taper" unit:"rate" optional:"true"`
	SpouseRebate                      float64 `toml:"spouse_rebate_no_child" unit:"AUD/year" optional:"true"`
	SpouseRebateFreeArea              float64 `toml:"spouse_rebate_free_area" unit:"AUD/year" optional:"true"`
	SpouseRebateTaper                 float64 `toml:"spouse_rebate_taper" unit:"rate" optional:"true"`
	AnnuityRebateRate                 float64 `toml:"annuity_rebate_rate" unit:"rate" optional:"true"`

	ThresholdIncrease            float64 `toml:"family_threshold_increase" unit:"AUD/year" optional:"true"`
	ThresholdIncomeLimit         float64 `toml:"family_threshold_income_limit" unit:"AUD/year" optional:"true"`
	ThresholdIncomeLimitPerChild float64 `toml:"family_threshold_income_limit_per_child" unit:"AUD/year" optional:"true"`
}
