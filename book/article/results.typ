// The article's numbers, tables and figures. uwlib/publish/article.py writes results.json.

#let study = json("results.json")
#let papers = study.papers
#let claims = papers.values().map(paper => paper.claims.values()).flatten()
#let headlines = claims.filter(claim => claim.role == "headline")

#let claim(chapter, id) = papers.at(chapter).claims.at(id)
#let result(notebook, key) = study.notebooks.at(notebook).results.at(key)
#let parameter(notebook, name) = study.notebooks.at(notebook).parameters.at(name)
#let finding(chapter) = {
  study.notebooks.pairs().filter(pair => pair.first().starts-with(chapter))
    .map(pair => pair.last().finding).join()
}

// A number to so many significant digits.
#let n(value, digits: 2) = if value == none [none] else if value == 0 [0] else {
  let places = digits - 1 - calc.floor(calc.log(calc.abs(value)))
  str(calc.round(value, digits: calc.max(places, 0)))
}
#let percent(share) = [#n(100 * share)%]
#let verdict(chapter, id) = emph(claim(chapter, id).label)

#let ruled(columns, head, rows, ..options) = {
  set text(size: 8.5pt)
  set par(justify: false, leading: 0.5em)
  table(
    columns: columns, stroke: none, align: left, inset: (x: 4pt, y: 3.5pt), ..options,
    table.hline(), table.header(..head.map(strong)), table.hline(stroke: 0.4pt),
    ..rows.flatten(), table.hline(),
  )
}

#let overview = ruled(
  (auto, auto, auto, auto, 1fr),
  ([Paper], [Claims], [Readings], [Allowed], [Headline claims]),
  papers.values().map(paper => {
    let own = paper.claims.values().filter(claim => claim.role != "note")
    (paper.title, [#own.len()], [#paper.readings], [#paper.allowed], paper.tally)
  }),
)

#let verdicts(chapter) = ruled(
  (1fr, 1.25fr),
  ([The paper says, and _we measure_], [Verdict]),
  headlines.filter(claim => claim.chapter == chapter).map(claim => (
    [#claim.statement \ #emph[#claim.shown.label: #claim.span]], [*#claim.label.* #claim.grounds],
  )),
)

#let listed(..ids) = ruled(
  (auto, 1fr, 1fr),
  ([Paper], [The paper says], [We find]),
  ids.pos().map(((chapter, id)) => {
    let each = claim(chapter, id)
    let found = if each.reason != none { each.reason } else [#each.shown.label: #each.number.]
    (chapter, [#each.statement (#each.source)], [#found Verdict: _#(each.label)_.])
  }),
)

#let plot(notebook, name, width: 88%) = image(
  notebook + "/" + name + ".png", width: width, alt: study.notebooks.at(notebook).alts.at(name),
)
