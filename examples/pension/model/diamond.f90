! Diamond's (1965) overlapping generations, with a pay-as-you-go pension.
!
! The young work and save; the old consume their savings and a pension. A period is a generation.
! Like much older code, this reads a namelist and prints a report, and knows nothing of Tenure.
program diamond
  implicit none
  integer, parameter :: dp = kind(1d0)
  real(dp) :: alpha, beta, growth, payroll_tax, replacement, gross_return
  real(dp) :: capital, wage, pension, young, saving
  integer :: input
  namelist /economy/ alpha, beta, growth, payroll_tax, replacement, gross_return

  open (newunit=input, file='economy.nml', status='old')
  read (input, nml=economy)
  close (input)

  ! Firms, by the worker. Capital lasts one period.
  capital = (alpha/gross_return)**(1/(1 - alpha))
  wage = (1 - alpha)*capital**alpha
  pension = replacement*wage

  ! Households maximise log(young) + beta*log(old).
  young = ((1 - payroll_tax)*wage + pension/gross_return)/(1 + beta)
  saving = (1 - payroll_tax)*wage - young

  print *, 'Capital per worker        ', capital
  print *, 'Wage                      ', wage
  print *, 'Payroll taxes             ', payroll_tax*wage
  print *, 'Pensions (an outlay)      ', -pension/(1 + growth)
  print *, 'Excess demand for capital ', 1 - saving/((1 + growth)*capital)
end program diamond
