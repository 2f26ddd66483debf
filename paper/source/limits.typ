#import "lib.typ": *

#let limits = [
  #if anywhere("lrmes") [
    LRMES describes share prices under one model. It resamples the shocks of its own sample, so it cannot
    foresee a kind of day that the sample lacks, and its Monte Carlo error is only a small part of its
    uncertainty.
  ]
  #if anywhere("srisk") [
    SRISK applies a capital rule made for banks. It holds debt fixed in a crisis and sees nothing off the
    balance sheet, while an insurer's liabilities are long, move with interest rates and are partly borne by
    policyholders. It is a tool for ranking, not a solvency test.
  ]
  #if anywhere("unlisted") [
    An unlisted firm's LRMES is only as good as the link learnt from the listed ones, which may differ from it
    in ways that statements do not show.
  ]
  #if anywhere("causality") [
    Tail dependence is coincidence and Granger causality is precedence; neither shows that one sector harms
    another.
  ]
  #if anywhere("copula_mes") [The copulas' standard errors take the margins as known.]
  #if anywhere("fund_var") [The fund's value at risk treats each asset class as its index, with fixed weights.]
  #if anywhere("early_warning") [A measure's skill in one crisis says little about the next.]
]
