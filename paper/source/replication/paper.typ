#import "common.typ": *

#include "opening.typ"
#include "background.typ"

= Data

The sources used Wind, RESSET and Bloomberg. We use public copies of much of the same data, each pinned by
address and checksum, and we redistribute none of them.

China appears twice. The panel _as published_ follows what the report did, as far as its figures reveal it:
unadjusted prices, sector series that are share-weighted means of those prices, and book equity. The
_corrected_ panel adjusts returns for splits and dividends, weights sectors by market value, and takes
equity at market value, as #cite(<brownlees2017>, form: "prose") do. The United States and a wider set of
Chinese financial firms serve the extensions of @extensions.

#for panel in data.panels.keys() {
  // The two China panels share their sources, so the corrected one repeats only what is its own.
  let notes = chapter(panel, "data").findings
  let own = if panel == corrected { notes.filter(note => note not in chapter(published, "data").findings) } else { notes }
  par[#strong(panel-of(panel).title + ".") #own.join(" ")]
}

#exhibit(corrected, "data", "data_quality")
#exhibit(corrected, "data", "data_events")

= Methods
#include "../methods.typ"

= Results, as published and corrected

Each paragraph below is composed from the computed values of its panel, by the notebook that the exhibits
name. The notebooks hold further tables, and every table is also a CSV file at full precision.

#sections(core)

#include "verdicts.typ"

= Extensions <extensions>

The sources estimate on the whole sample and rank without error bars. A supervisor needs to know what could
have been seen at the time, how sure a ranking is, and whether it says more than a balance sheet does.

#sections(extensions)

= Limits

*Of the replication.* Our data are other vendors' copies, so last digits cannot be expected to agree. Sector
membership is that of 2020. The report's unlisted insurers are unnamed and their statements are not in our
sources, so its central table cannot be tested, and our test of its method rests on four listed groups and on
stand-in covariates. The South African data hold two of the paper's five firms and another index, and we
worked from its preprint, which the published article may have revised. The fund index misses the first
weeks of the 2015 crash. A verdict of "differs" therefore says that we did not obtain a figure, not that it is wrong.

#import "../limits.typ": limits
*Of the methods.* #limits

#bibliography("../references.bib", title: [References], style: "apa")

#include "appendix.typ"
