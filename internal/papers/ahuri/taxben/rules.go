package taxben

// Benefits are the rates and means tests of pensions and allowances.
type Benefits struct {
	PensionSingle            float64 `toml:"pension_basic_single" unit:"currency/year" optional:"true" usual:"[-2000,3000]" doc:"Change in the age pension of a single person"`
	PensionPartnered         float64 `toml:"pension_basic_partnered_each" unit:"currency/year" optional:"true" doc:"Change in the age pension of each partner"`
	SupplementSingle         float64 `toml:"pension_gst_supplement_single" unit:"currency/year" optional:"true" doc:"Change in the pension supplement of a single person"`
	SupplementPartnered      float64 `toml:"pension_gst_supplement_partnered_each" unit:"currency/year" optional:"true" doc:"Change in the pension supplement of each partner"`
	PensionFreeAreaSingle    float64 `toml:"pension_free_area_single" unit:"currency/year" optional:"true" doc:"Change in the income that a single pensioner may have on a full pension"`
	PensionFreeAreaPartnered float64 `toml:"pension_free_area_partnered_each" unit:"currency/year" optional:"true" doc:"Change in the income that each partner may have on a full pension"`
	PensionTaperSingle       float64 `toml:"pension_taper_single" unit:"share" optional:"true" doc:"Change in the rate at which income reduces a single person's pension"`
	PensionTaperPartnered    float64 `toml:"pension_taper_each_partner" unit:"share" optional:"true" doc:"Change in the rate at which income reduces each partner's pension"`
	PensionAssetTaper        float64 `toml:"pension_asset_taper" unit:"share" optional:"true" doc:"Change in the rate at which assets reduce the pension"`
	PensionAge               float64 `toml:"pension_age" unit:"years" optional:"true" doc:"Change in the pension age"`

	AssetLimitOwnerSingle    float64 `toml:"asset_limit_owner_single" unit:"currency" optional:"true" doc:"Change in the asset limit of a single home owner"`
	AssetLimitOwnerCouple    float64 `toml:"asset_limit_owner_couple" unit:"currency" optional:"true" doc:"Change in the asset limit of a couple who own their home"`
	AssetLimitNonownerSingle float64 `toml:"asset_limit_nonowner_single" unit:"currency" optional:"true" doc:"Change in the asset limit of a single renter"`
	AssetLimitNonownerCouple float64 `toml:"asset_limit_nonowner_couple" unit:"currency" optional:"true" doc:"Change in the asset limit of a couple who rent"`

	NewstartSingle          float64 `toml:"newstart_single_21plus" unit:"currency/year" optional:"true" doc:"Change in the Newstart allowance of a single person"`
	NewstartSingleWithChild float64 `toml:"newstart_single_with_child" unit:"currency/year" optional:"true" doc:"Change in the Newstart allowance of a single parent"`
	NewstartPartnered       float64 `toml:"newstart_partnered_each" unit:"currency/year" optional:"true" doc:"Change in the Newstart allowance of each partner"`
	NewstartFreeArea        float64 `toml:"newstart_free_area" unit:"currency/year" optional:"true" doc:"Change in the income allowed on a full Newstart allowance"`
	NewstartSecondThreshold float64 `toml:"newstart_second_threshold" unit:"currency/year" optional:"true" doc:"Change in the income from which Newstart is withdrawn faster"`
	NewstartTaper1          float64 `toml:"newstart_taper_1" unit:"share" optional:"true" doc:"Change in the first rate at which Newstart is withdrawn"`
	NewstartTaper2          float64 `toml:"newstart_taper_2" unit:"share" optional:"true" doc:"Change in the second rate at which Newstart is withdrawn"`
	ParentingSingle         float64 `toml:"parenting_payment_single" unit:"currency/year" optional:"true" doc:"Change in the Parenting Payment of a single parent"`
	ParentingPartnered      float64 `toml:"parenting_payment_partnered" unit:"currency/year" optional:"true" doc:"Change in the Parenting Payment of a partner"`

	DeemingRateLow         float64 `toml:"deeming_rate_low" unit:"share" optional:"true" doc:"Change in the lower deemed return on savings"`
	DeemingRateHigh        float64 `toml:"deeming_rate_high" unit:"share" optional:"true" doc:"Change in the higher deemed return on savings"`
	DeemingThresholdSingle float64 `toml:"deeming_threshold_single" unit:"currency" optional:"true" doc:"Change in the savings from which a single person's deemed return is higher"`
	DeemingThresholdCouple float64 `toml:"deeming_threshold_couple" unit:"currency" optional:"true" doc:"Change in the savings from which a couple's deemed return is higher"`
}

// FamilyParts are Parts A and B of Family Tax Benefit.
type FamilyParts struct {
	PartAMaxUnder13             float64 `toml:"ftb_a_max_under13" unit:"currency/year" optional:"true" doc:"Change in the full Family Tax Benefit A for a child under 13"`
	PartAMax13To15              float64 `toml:"ftb_a_max_13_15" unit:"currency/year" optional:"true" doc:"Change in the full Family Tax Benefit A for a child of 13 to 15"`
	PartAMax16To17              float64 `toml:"ftb_a_max_16_17" unit:"currency/year" optional:"true" doc:"Change in the full Family Tax Benefit A for a child of 16 or 17"`
	PartAMax18To24              float64 `toml:"ftb_a_max_18_24" unit:"currency/year" optional:"true" doc:"Change in the full Family Tax Benefit A for a child of 18 to 24"`
	PartABaseUnder18            float64 `toml:"ftb_a_base_under18" unit:"currency/year" optional:"true" doc:"Change in the base Family Tax Benefit A for a child under 18"`
	PartABase18To24             float64 `toml:"ftb_a_base_18_24" unit:"currency/year" optional:"true" doc:"Change in the base Family Tax Benefit A for a child of 18 to 24"`
	PartALowerFreeArea          float64 `toml:"ftb_a_lower_free_area" unit:"currency/year" optional:"true" doc:"Change in the income allowed on the full Family Tax Benefit A"`
	PartAHigherFreeArea         float64 `toml:"ftb_a_higher_free_area" unit:"currency/year" optional:"true" doc:"Change in the income allowed on the base Family Tax Benefit A"`
	PartAHigherFreeAreaPerChild float64 `toml:"ftb_a_higher_free_area_per_extra_child" unit:"currency/year" optional:"true" doc:"Change in the extra income allowed on the base Family Tax Benefit A for each further child"`
	PartATaper1                 float64 `toml:"ftb_a_taper_1" unit:"share" optional:"true" doc:"Change in the rate at which the full Family Tax Benefit A is withdrawn"`
	PartATaper2                 float64 `toml:"ftb_a_taper_2" unit:"share" optional:"true" doc:"Change in the rate at which the base Family Tax Benefit A is withdrawn"`
	PartBYoungestUnder5         float64 `toml:"ftb_b_youngest_under5" unit:"currency/year" optional:"true" doc:"Change in the Family Tax Benefit B with a child under 5"`
	PartBYoungest5Plus          float64 `toml:"ftb_b_youngest_5plus" unit:"currency/year" optional:"true" doc:"Change in the Family Tax Benefit B with older children"`
	PartBFreeArea               float64 `toml:"ftb_b_free_area" unit:"currency/year" optional:"true" doc:"Change in the second earner's income allowed on the full Family Tax Benefit B"`
	PartBTaper                  float64 `toml:"ftb_b_taper" unit:"share" optional:"true" doc:"Change in the rate at which Family Tax Benefit B is withdrawn"`
}

// Rules are all the numbers of a System but its income tax scale. Their names
// are those of the parameter table's rows. Their docs are for a scenario, which gives changes.
type Rules struct {
	Benefits
	FamilyParts

	DeductionRate float64 `toml:"deduction_rate" unit:"share" optional:"true" doc:"Change in the share of earnings claimed as deductions"`

	MedicareRate               float64 `toml:"medicare_rate" unit:"share" optional:"true" usual:"[-0.015,0.02]" doc:"Change in the Medicare levy"`
	MedicareShadeIn            float64 `toml:"medicare_shade_in" unit:"share" optional:"true" doc:"Change in the rate at which the Medicare levy is phased in"`
	MedicareThresholdSingle    float64 `toml:"medicare_threshold_single" unit:"currency/year" optional:"true" doc:"Change in the Medicare threshold of a single person"`
	MedicareThresholdPensioner float64 `toml:"medicare_threshold_pensioner" unit:"currency/year" optional:"true" doc:"Change in the Medicare threshold of a pensioner"`
	MedicareThresholdFamily    float64 `toml:"medicare_threshold_family" unit:"currency/year" optional:"true" doc:"Change in the Medicare threshold of a family"`
	MedicareThresholdPerChild  float64 `toml:"medicare_threshold_per_child" unit:"currency/year" optional:"true" doc:"Change in the addition to the Medicare threshold for each child"`

	SuperContributionRate   float64 `toml:"super_contribution_rate" unit:"share" optional:"true" doc:"Change in the employers' superannuation contribution"`
	SurchargeRate           float64 `toml:"super_surcharge_rate" unit:"share" optional:"true" doc:"Change in the superannuation surcharge"`
	SurchargeLowerThreshold float64 `toml:"super_surcharge_lower_threshold" unit:"currency/year" optional:"true" doc:"Change in the income at which the superannuation surcharge starts"`
	SurchargeUpperThreshold float64 `toml:"super_surcharge_upper_threshold" unit:"currency/year" optional:"true" doc:"Change in the income at which the superannuation surcharge is paid in full"`

	LowIncomeRebate                   float64 `toml:"low_income_rebate_max" unit:"currency/year" optional:"true" doc:"Change in the low-income rebate"`
	LowIncomeRebateThreshold          float64 `toml:"low_income_rebate_threshold" unit:"currency/year" optional:"true" doc:"Change in the income allowed on the full low-income rebate"`
	LowIncomeRebateTaper              float64 `toml:"low_income_rebate_taper" unit:"share" optional:"true" doc:"Change in the rate at which the low-income rebate is withdrawn"`
	PensionerRebateSingle             float64 `toml:"pensioner_rebate_single" unit:"currency/year" optional:"true" doc:"Change in the rebate of a single pensioner"`
	PensionerRebateThresholdSingle    float64 `toml:"pensioner_rebate_threshold_single" unit:"currency/year" optional:"true" doc:"Change in the income allowed on a single pensioner's full rebate"`
	PensionerRebatePartnered          float64 `toml:"pensioner_rebate_partnered_each" unit:"currency/year" optional:"true" doc:"Change in the rebate of each partnered pensioner"`
	PensionerRebateThresholdPartnered float64 `toml:"pensioner_rebate_threshold_partnered_each" unit:"currency/year" optional:"true" doc:"Change in the income allowed on a partnered pensioner's full rebate"`
	PensionerRebateTaper              float64 `toml:"pensioner_rebate_taper" unit:"share" optional:"true" doc:"Change in the rate at which the pensioner rebate is withdrawn"`
	SpouseRebate                      float64 `toml:"spouse_rebate_no_child" unit:"currency/year" optional:"true" doc:"Change in the rebate for a dependent spouse"`
	SpouseRebateFreeArea              float64 `toml:"spouse_rebate_free_area" unit:"currency/year" optional:"true" doc:"Change in the spouse's income allowed on the full rebate"`
	SpouseRebateTaper                 float64 `toml:"spouse_rebate_taper" unit:"share" optional:"true" doc:"Change in the rate at which the spouse rebate is withdrawn"`
	AnnuityRebateRate                 float64 `toml:"annuity_rebate_rate" unit:"share" optional:"true" doc:"Change in the rebate on annuity income"`

	ThresholdIncrease            float64 `toml:"family_threshold_increase" unit:"currency/year" optional:"true" doc:"Change in the addition to a family's tax-free threshold"`
	ThresholdIncomeLimit         float64 `toml:"family_threshold_income_limit" unit:"currency/year" optional:"true" doc:"Change in the income limit of the higher family threshold"`
	ThresholdIncomeLimitPerChild float64 `toml:"family_threshold_income_limit_per_child" unit:"currency/year" optional:"true" doc:"Change in the extra income allowed on the higher family threshold for each child"`
}
