// The methods of those analyses that the study ran.
#import "lib.typ": *

Returns are daily log returns, and a loss is positive. Every random draw follows from the seed #data.seed.

#for name in ("lrmes", "srisk", "unlisted", "tail_dependence", "causality", "copula_mes", "fund_var", "rivals", "real_time", "uncertainty", "early_warning") {
  if anywhere(name) { include "methods/" + name + ".typ" }
}
