// The scorecard's switch of readings. uwlib/publish/passages/scorecard.py writes its data.

function setUpSwitch(paper) {
  const form = paper.querySelector(".uw-switch");
  const status = form.querySelector("[role=status]");
  const { named, about, recorded } = JSON.parse(paper.querySelector("script").textContent);
  const chapter = paper.dataset.chapter;
  const choices = Object.keys(named.as_written);
  const field = (name) => form.querySelector(`select[name="${name}"]`);
  const same = (one, other) => choices.every((choice) => one[choice] === other[choice]);

  // The address spells a reading as the notebooks' parameter does: a name, then any changes.
  function parse(text) {
    let reading = named.best_fit;
    for (const part of text.split(",")) {
      const [name, option] = part.trim().split("=");
      const known = choices.includes(name) && [...field(name).options].some((o) => o.value === option);
      if (known) reading = { ...reading, [name]: option };
      else if (option === undefined && Object.hasOwn(named, name)) reading = named[name];
      else return null;
    }
    return reading;
  }

  function show(reading, preferredName) {
    const names = Object.keys(about).filter((name) => same(named[name], reading));
    const name = names.includes(preferredName) ? preferredName : (names[0] ?? "");
    const changed = choices.filter((choice) => reading[choice] !== named.as_written[choice]);
    const spelt = name || ["as_written", ...changed.map((c) => `${c}=${reading[c]}`)].join(",");
    const run = recorded.find((each) => same(each.choices, reading));
    field("reading").value = name;
    for (const choice of choices) field(choice).value = reading[choice];
    for (const heading of paper.querySelectorAll(".uw-selected")) {
      heading.innerHTML = name ? `Under <code>${name}</code>` : "Under your choices";
    }
    for (const cell of paper.querySelectorAll("[data-claim]")) {
      cell.innerHTML = run ? run.cells[cell.dataset.claim] : "not run";
      cell.dataset.reading = name || "your choices";
    }
    for (const line of form.querySelectorAll("[data-brief]")) {
      line.innerHTML = run ? run.cells[line.dataset.brief] : "not run";
    }
    const folder = [chapter, ...changed.map((choice) => `${choice}-${reading[choice]}`)].join(".");
    const command = `uwlib run ${chapter}/replicate -p reading ${spelt} --out runs/${folder}`;
    status.innerHTML = run
      ? ""
      : `We did not run this combination. You can, and its verdicts are then for this reading ` +
        `alone: <code>${command}</code> `;
    status.append(about[name] ?? "");
    if (form.querySelector("[data-against]:checked")) {
      status.append(" It goes against the text, so it changes no verdict.");
    }
    return spelt;
  }

  form.addEventListener("change", ({ target }) => {
    const reading =
      target.name === "reading"
        ? named[target.value]
        : Object.fromEntries(choices.map((choice) => [choice, field(choice).value]));
    const address = new URL(location.href);
    address.searchParams.set(chapter, show(reading, field("reading").value));
    address.hash = paper.closest("section").id;
    history.replaceState(null, "", address);
  });

  const asked = new URLSearchParams(location.search).get(chapter);
  const reading = parse(asked ?? "as_written");
  show(reading ?? named.as_written, asked);
  if (!reading) {
    status.textContent =
      `The address asks for “${asked}”, which is no reading of this paper. This is as_written.`;
  }
  form.querySelector("details").open = !field("reading").value;
  form.hidden = false;
}

document.addEventListener("DOMContentLoaded", () => {
  const papers = [...document.querySelectorAll(".uw-paper")];
  papers.forEach(setUpSwitch);
  // The switches have just moved the page, and an address need not name its paper's section.
  const asked = [...new URLSearchParams(location.search).keys()];
  const target =
    document.querySelector(":target") ??
    papers.find((paper) => asked.includes(paper.dataset.chapter))?.closest("section");
  target?.scrollIntoView({ behavior: "instant" });
});
