// The paper of any study but the replication. It states nothing beyond the study's own results.
#import "lib.typ": *



#pad(x: 2em)[
  *Abstract.* This paper measures systemic risk in
  #data.panels.values().map(panel => emph(panel.title)).join(", ", last: " and ").
  #if simulated [The data are simulated and the firms made up, so nothing here describes a real company.]
  #for panel in data.panels.keys() {
    // A notebook's last finding is its summary; SRISK's first is.
    for (step, which) in (("lrmes", -1), ("srisk", 0)) {
      if has(panel, step) and panel == data.panels.keys().first() [#chapter(panel, step).findings.at(which) ]
    }
  }
  Every number, table and figure is generated from the data and the study file; each exhibit names the
  notebook that made it.
]

#outline(depth: 2)

= Data
#for panel in data.panels.keys() {
  results(panel, "data")
  let missing = panel-of(panel).left_out
  if missing.len() > 0 [
    These analyses were left out:
    #list(..missing.pairs().map(((step, reason)) => [#emph(data.titles.at(step)): #reason.]))
  ]
}

= Methods
#include "methods.typ"

= Results
#sections(core + extensions)

#if data.published == "audit" [
  = The source papers' printed tables
  This section uses no market data. It concerns the four studies whose methods the paper follows: the
  report of #cite(<zhang2020>, form: "prose") and its slides @zhangslides, #cite(<yao2018>, form: "prose"),
  and the preprint of #cite(<mwamba2021>, form: "prose"). Its figures are theirs, and are not simulated.

  #findings(whole, "industry")
  #exhibit(whole, "industry", "industry_size")
  #exhibit(whole, "industry", "fund_mix")
  #findings(whole, "audit")
  #exhibit(whole, "audit", "audit")
]

= Limits
#import "limits.typ": limits
#limits

#bibliography("references.bib", title: [References], style: "apa")
