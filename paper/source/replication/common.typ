#import "../lib.typ": *

#let published = "china_as_published"
#let corrected = "china_corrected"
#let claims(name) = fact(whole, "claims", name)
#let outcome(key) = claims("outcome").at(key)
#let correction(name) = fact(corrected, "corrections", name)
#let warning(panel, name) = fact(panel, "early_warning", name)
#let unlisted(panel, name) = fact(panel, "unlisted", name)

// The conditions behind the findings that more than one section states.
#let tails-hold = ("tails", "tail_order", "linear_in", "linear_out").all(key => outcome(key) == "holds")
#let nonlinear-is-volatility = outcome("nonlinear") == "not robust" and (published, corrected).all(
  panel => fact(panel, "causality", "filtered_links") == 0,
)
#let mean-is-as-good = (published, corrected).all(
  panel => ("psm", "svr").all(method => unlisted(panel, method + "_leave_firm_out_ratio") >= 1),
)
#let shortfall-vanishes = correction("before_total") > 0 and correction("after_total") == 0
#let leverage-is-as-good = (0, 1).all(episode => {
  warning("us", "winners_" + str(episode)) == 0 and warning("us", "leverage_" + str(episode)) > warning("us", "srisk_" + str(episode))
})
