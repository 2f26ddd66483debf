// Access to the generated results, and the layout of exhibits. Names and numbers arrive as data, never
// as markup, and asking for one that was not generated stops the build.

#let data = json("generated.json")
#let whole = "_study"
#let panel-of(key) = if key == whole { data.at(whole) } else { data.panels.at(key) }
#let has(panel, step) = step in panel-of(panel).chapters
#let anywhere(step) = data.panels.keys().any(panel => has(panel, step))
#let chapter(panel, step) = panel-of(panel).chapters.at(step)
#let fact(panel, step, name) = chapter(panel, step).facts.at(name)
#let simulated = data.panels.values().any(panel => panel.simulated)

// A number with fixed decimals, thousands separators and a true minus sign.
#let num(value, digits: 0) = {
  let scaled = str(int(calc.round(calc.abs(value) * calc.pow(10, digits))))
  let padded = "0" * calc.max(digits + 1 - scaled.len(), 0) + scaled
  let groups = padded.slice(0, padded.len() - digits).rev().clusters().chunks(3).map(group => group.join())
  if value < 0 and scaled != "0" { "−" }
  groups.join(",").rev()
  if digits > 0 { "." + padded.slice(-digits) }
}
#let pct(value, digits: 0) = num(100 * value, digits: digits) + "%"

// A sentence that states a finding appears only while its condition holds.
#let finding(condition, body) = if condition { body } else {
  text(fill: rgb("#B34700"))[\[A finding stated here does not hold under the present data and settings.\]]
}

#let tag(panel, step, exhibit) = label((panel, step, exhibit.kind, exhibit.name).join("."))
#let see(panel, step, name, kind: "table") = ref(tag(panel, step, (kind: kind, name: name)))

#let rules(header, rows, ..options) = table(
  stroke: none,
  inset: (x: 0.45em, y: 0.3em),
  ..options,
  table.header(table.hline(stroke: 0.8pt), ..header.map(strong), table.hline(stroke: 0.4pt)),
  ..rows.flatten(),
  table.hline(stroke: 0.8pt),
)

// Columns with sentences wrap. If the rest is still too wide, the type shrinks until it fits.
#let fitted-table(exhibit) = layout(room => {
  set par(justify: false, leading: 0.45em)
  set text(size: 8.5pt, hyphenate: false)
  let count = exhibit.header.len()
  let cells(i) = exhibit.rows.map(row => row.at(i))
  let longest(items) = items.fold("", (best, item) => if item.clusters().len() > best.clusters().len() { item } else { best })
  let prose = range(count).map(i => longest(cells(i)).clusters().len() > 30)
  let width(items) = calc.max(0pt, ..items.dedup().map(item => measure(text(item)).width))
  let heading-width(words) = calc.max(..words.map(word => measure(strong(word)).width))
  let natural = range(count).map(i => calc.max(width(cells(i)), heading-width((exhibit.header.at(i),))) + 8.5pt)
  let least = range(count).map(i => if prose.at(i) { 62pt } else {
    calc.max(width(cells(i)), heading-width(exhibit.header.at(i).split(" "))) + 8.5pt
  })
  let shrink = calc.min(1, room.width / least.sum())
  let spare = room.width - least.sum() * shrink
  let wanted = range(count).map(i => calc.max(natural.at(i) - least.at(i), 0pt))
  // The root gives short sentences a fairer part of the spare room than long ones.
  let weights = wanted.map(length => calc.sqrt(length.pt()))
  let columns = if natural.sum() <= room.width { natural } else {
    range(count).map(i => least.at(i) * shrink + spare * weights.at(i) / calc.max(weights.sum(), 1e-6))
  }
  set text(size: 8.5pt * shrink)
  let sides = exhibit.align.map(side => if side == "r" { right } else { left })
  rules(exhibit.header, exhibit.rows, columns: columns, align: (x, y) => sides.at(x) + if y == 0 { bottom } else { top })
})

#let show-exhibit(panel, step, exhibit) = {
  let where = if panel != whole and data.panels.len() > 1 { [: #panel-of(panel).title] }
  let note = align(left, par(justify: true, leading: 0.45em, text(size: 7.5pt)[#exhibit.note Notebook: #step.]))
  let body = if exhibit.kind == "table" { fitted-table(exhibit) } else {
    image(panel + "." + exhibit.name + ".pdf", width: 100%, alt: exhibit.caption)
  }
  let long = exhibit.kind == "table" and exhibit.rows.len() > 26
  show figure: set block(breakable: long, above: 1.5em, below: 1.5em)
  [#figure(
    { block(body, below: 0.6em, sticky: not long); note },
    caption: [#exhibit.caption#where],
    kind: if exhibit.kind == "table" { table } else { image },
  )#tag(panel, step, exhibit)]
}

#let exhibit-of(panel, step, name) = chapter(panel, step).exhibits.find(exhibit => exhibit.name == name)
#let exhibit(panel, step, name) = show-exhibit(panel, step, exhibit-of(panel, step, name))
#let findings(panel, step) = chapter(panel, step).findings.join(" ")

// One notebook's findings on one panel, followed by its exhibits.
#let results(panel, step) = {
  let shown = chapter(panel, step).exhibits.filter(exhibit => exhibit.paper)
  let pointers(kind, one) = {
    let tags = shown.filter(exhibit => exhibit.kind == kind).map(exhibit => tag(panel, step, exhibit))
    if tags.len() == 1 { ref(tags.first()) } else if tags.len() > 1 {
      [#ref(tags.first(), supplement: one + "s")–#ref(tags.last(), supplement: none)]
    }
  }
  let both = (pointers("table", "Table"), pointers("figure", "Figure")).filter(part => part != none)
  par({
    if data.panels.len() > 1 { strong(panel-of(panel).title + ". ") }
    findings(panel, step)
    if both.len() > 0 [ See #both.join(" and ").]
  })
  for item in shown { show-exhibit(panel, step, item) }
}

// A section for each of the analyses that some panel ran.
#let sections(steps, lead: (:)) = for step in steps.filter(anywhere) {
  heading(level: 2, data.titles.at(step))
  lead.at(step, default: none)
  for panel in data.panels.keys().filter(panel => has(panel, step)) { results(panel, step) }
}

#let core = ("lrmes", "srisk", "corrections", "unlisted", "tail_dependence", "causality", "copula_mes", "fund_var")
#let extensions = ("rivals", "real_time", "uncertainty", "early_warning")
