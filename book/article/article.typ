// Results are never typed here: they come through results.typ.
#import "results.typ": *

#let title = "Planning Underwater Sensor Networks: A Replication Study"
#set document(title: title, author: "The uwlib project", date: none)
#set page(paper: "a4", margin: (x: 2.5cm, y: 2.4cm), numbering: "1")
#set text(font: "Libertinus Serif", size: 10pt, lang: "en", region: "GB")
#set par(justify: true)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.4em, below: 0.8em)
#show figure: set block(spacing: 1.5em)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: it => align(left, text(size: 9pt, it))

#align(center)[
  #text(size: 18pt, weight: "bold", title.replace(": ", ":\n"))

  The uwlib project

  #text(size: 9pt)[Made from version #study.version of the study. Not peer reviewed. CC BY 4.0.]
]

#block(inset: (x: 1.2cm, y: 0.6em), text(size: 9.5pt)[
  *Abstract.* We replicate five papers that each optimise one decision in an underwater sensor
  network: where to moor surface gateways, when a vehicle should surface, where to put optical
  relays, where to put acoustic relays, and which nodes should carry data ashore. Every paper leaves
  choices open, so we judge each claim under many readings that its text allows, and call it reproduced
  only if it holds under all. Of #headlines.len() headline claims, we count #study.tally. A claim is
  left open if it holds under one allowed reading and fails under another. Where a departure from the
  text gives a paper's result, we report that as an explanation, which changes no verdict. We also
  measure each method against a proven optimum or bound, and replay two of the models packet by
  packet. We had the papers' text without their figures, and did not contact their authors.
])

= Introduction

Radio dies within metres in sea water. An underwater network must use sound, which is slow and
costly to send, or light, which reaches tens of metres, or a vehicle that carries the data. Sound
loses power by spreading, and by an absorption that rises with frequency @thorp1967. Nodes are dear
and their batteries hard to change, so it matters a great deal where the few of them go.

The five papers of this study each take one such decision (@network), state it as an optimisation
problem, offer a heuristic, and report in simulations that it does well
@ibrahim2008 @khan2016 @taniguchi @mohammadi2024 @duan2020. Someone who plans a network will want to
know three things. Do the results come out again from the paper's description? How far is the
heuristic from the best possible plan? And does the model's figure survive in a network where packets
collide?

#figure(
  image("network.png", width: 72%, alt: "The sea in side view, with five numbered decisions."),
  caption: [The five decisions, in the order of @gateways to @topology. What is decided is blue.],
) <network>

We wrote all code anew, as a Python package, `uwlib`, and a Jupyter Book that derives each model and
reruns each experiment at the paper's scale. This article is a summary of that book. The command that
builds the book also typesets this text, and fills in its results, tables and figures from the same
run.

= Method

== Claims

For each paper we listed every statement that can be checked, in our own words, in a ledger. The
*headline* claims are the few on which its abstract and conclusion rest. A claim has a *rule*, an
expression in what we measure, from which code computes the verdict. Where a paper gives only words,
such as "very close", the rule's threshold is ours.

== Readings and verdicts

No paper says everything, and a verdict should be about the paper and not about our guess. We
therefore follow multiverse analysis @steegen2016 and specification curves @simonsohn2020. A *choice*
is a point that a paper leaves open, or on which its text differs from its authors' code or numbers. A
*reading* takes one option of every choice. It is *allowed* if no option goes against the text, and none
was fitted to the result in question. *As written* is the plainest allowed reading. We ran every single
change to it, and every combination of the options that then change a headline verdict (@overview). For the
last two papers those are too many, and we ran a selection.

A claim is _reproduced_ if it holds under every allowed reading, and _not reproduced_ if it fails under
every one. It is _left open_ if it holds under one and fails under another. Otherwise it is _partial_:
somewhere only a weaker form holds, or it is too close to call, or a second seed changes it, or the paper
gives too little to tell. So no search of ours can earn a verdict. A reading that goes against the text
may be an *explanation*, supported by the authors' own program, by a prediction, or only by its fit.

#figure(
  overview,
  caption: [The claims that we judged, the readings that we ran, and the verdicts on headline claims.],
) <overview>

== Can a rule fail?

A rule that would also pass double or half the printed value never gives _reproduced_, unless the paper's
own words have one side. A test that only fails to reject gives _compatible_. We also judged
#study.false_papers.len() false papers on our trials, each with one ordering reversed or one number
doubled or halved, and would have called #study.false_papers.filter(each => each == "reproduced").len()
of them reproduced. That tests the rules, and not our models. We wrote this scheme, and sharpened several
rules, after we had seen results under a more lenient one. The book marks each such rule.

== Optima and bounds

We call a plan optimal only with a proof: a bound that meets its value. The bounds come from dynamic
programming, branch and bound, integer programming and Lagrangian relaxation @fisher1981, and are
tested against brute force on small cases. An evaluator that shares no logic with any solver checks
every plan.

= Surface gateways <gateways>

#let interchange = claim("gateways", "interchange-near-optimal")
#let orders = claim("gateways", "complexity-orders")
Ibrahim, Cui and Ammar @ibrahim2008 choose a few *gateways*, buoys with a radio, from a mesh of
candidate moorings, so that the mean delay of a packet is least. Packets hop from sensor to sensor. A
hop of length $d$ takes $L \/ B + d \/ v$, for packets of $L$ bits, a bit rate $B$ and a speed of sound
$v$. The paper states an integer program and offers two heuristics. *Greedy* adds the best gateway, one
at a time. *Greedy-interchange* may also move one earlier gateway in each step.

*Does it replicate?* #papers.gateways.summary

The paper gives its results in words and plots. We take "very close to optimal" to mean within
#interchange.shown.line% at every number of gateways. Interchange meets that on our four layouts under every allowed reading, but
reaches #n(interchange.second_seed.measured.worst_loss_pct)% on those of a second seed (@gateway-claims).
Greedy crosses the line on the regular grid under every reading. It adds
#n(claim("gateways", "greedy-near-optimal-random").measured.pooled_loss_pct)% on average over
random layouts, but far more with few gateways (@pool), because it cannot take back a first gateway that
was best only on its own. The paper gives interchange an operation count of the order
$n^#orders.published.interchange$ in the number $n$ of candidates. We measure exponents of
#orders.span. We get #orders.number_explained if only the gateway that is missed least may move. The text
does not allow that, and it is only a fit.

#figure(
  verdicts("gateways"),
  caption: [The gateway paper's headline claims. In this table and the four like it, what we measure is
    given from least to greatest over the allowed readings.],
) <gateway-claims>

#figure(
  plot("gateways/replicate", "pool", width: 76%),
  caption: [The delay that each heuristic adds to the proven optimum, as a mean over
    #parameter("gateways/replicate", "pooled_layouts") random layouts with its confidence interval.
    The paper is read as written.],
) <pool>

*Beyond the paper.* At light load the program is the $p$-median problem of facility location, so we
could check our exact solver on the instances of OR-Library @beasley1985. #finding("gateways")

= AUV resurfacing <resurfacing>

#let plateau = claim("resurfacing", "plateau")
In the paper of Khan et al. @khan2016, an autonomous underwater vehicle (AUV) visits sensors in a given
order, and must surface to send what it has collected. Data recorded at the time $tau$ and sent at $t$
has the value $A e^(-B(t - tau))$. An ascent saves the value of what is on board, and delays everything
after it. Two genetic algorithms choose the ascents: G_Opt searches all schedules, and G_PR those that
surface at a fixed period. The baselines surface at every sensor, only at the end, or at random.

*Does it replicate?* #papers.resurfacing.summary

Both algorithms beat the baselines under every allowed reading (@resurfacing-claims). The paper further
reports an ascent at all #plateau.published sensors, up to a depth of half their spacing. As written we
get #plateau.number ascents there (@ascents). The authors' public simulator charges no time for the trip
to the next sensor after an ascent. With that free hop we get #plateau.number_explained, and so does the
proven optimum. We cannot know which code drew the paper's figure. The taper to one ascent in deep water
is #verdict("resurfacing", "taper"), chiefly by the rate of decay.

#figure(verdicts("resurfacing"), caption: [The resurfacing paper's headline claims.]) <resurfacing-claims>

#figure(
  plot("resurfacing/replicate", "fig2"),
  caption: [The number of ascents against depth, as written and with the simulator's free hop. Grey bars mark what
    the paper's text says of its own plot.],
) <ascents>

*Beyond the paper.* A dynamic program gives the optimal schedule. #finding("resurfacing")

= Optical relays for fresh data <freshness>

#let nine = claim("freshness", "table3-whole")
Taniguchi et al. @taniguchi place relays along a seafloor chain of light links that ends in a *sink*.
They minimise the mean *Age of Information* (AoI): how old the sink's newest data from a sensor is. A
sensor that reports every $T$ seconds with a delay $d$ has a mean AoI of $T \/ 2 + d$. An integer program
gives the transmission schedule for fixed relays, and a genetic algorithm moves the relays. It is
compared with equal spacing, and with the same algorithm from a random start.

*Does it replicate?* #papers.freshness.summary

#let start = claim("freshness", "random-start-worse-than-equal")
That the algorithm beats equal spacing is #verdict("freshness", "ga-beats-equal-at-every-s")
(@freshness-claims). That a random start loses to equal spacing is #emph(start.label): as written it gives
#start.number times the AoI. The table of nine values comes with no sensor positions or packet size, so we
test ratios that no size can change. It is #emph(nine.label). It fits if, against the text, the sink also
hears nearby sensors and the relays are linked in the algorithm's own order (@spread). We found that
after the fact, and the paper gives too little to confirm it: another reading fits without that sink.

#figure(verdicts("freshness"), caption: [The freshness paper's headline claims.]) <freshness-claims>

#figure(
  plot("freshness/replicate", "table3-spread", width: 80%),
  caption: [The published values of AoI (stars) among those of our random layouts, for the genetic
    algorithm, equal spacing and the random start. Coloured dots follow the text. In grey
    ones the sink also receives, and relays are linked in the algorithm's own order.],
) <spread>

*Beyond the paper.* #finding("freshness")

= Relays for network lifetime <lifetime>

#let five = claim("lifetime", "five-relays-suffice")
Mohammadi et al. @mohammadi2024 add acoustic relays so that the first battery of a network lasts as long
as possible. Their method, optimal relay node setting (ORNS), puts each relay between the node that
would die first and the nodes that it sends to. A second step drops relays that prove needless. The
baselines are relay-node adjustment (RA) @liu2017, which lowers relays from random points of the surface,
and a difference convex algorithm (DCA) @mohammadi2020, which keeps each relay on one line segment. We
rebuilt both from this paper's description of them, so no verdict here is about the originals.

*Does it replicate?* #papers.lifetime.summary

As written, in the paper's main setting, ORNS gives
#n(result("lifetime/replicate", "orns_over_ra")) times the lifetime of RA and
#n(result("lifetime/replicate", "orns_over_dca"), digits: 3) times that of DCA (@lives). But the paper
gives neither its first routing nor its units (@lifetime-claims). The leads over RA and over no relays
vanish only where distance hardly affects the cost and the routes are already optimal. The lead over DCA
is fragile. The paper's one example keeps
#five.published relays. Our median is #five.number as written, and #five.span over the readings. The
printed program fixes no position (@printed-table), so we run both a repair that finds the best point and
the centroid of the nodes that the relay joins.

#figure(verdicts("lifetime"), caption: [The lifetime paper's headline claims.]) <lifetime-claims>

#figure(
  plot("lifetime/replicate", "fig8", width: 72%),
  placement: auto,
  caption: [Lifetime against the number of sensors, as geometric means over
    #parameter("lifetime/replicate", "deployments") deployments. The weakest battery starts low in the
    paper's case A, and fuller in case B. The energy model's units are open, so only ratios matter.],
) <lives>

*Beyond the paper.* #finding("lifetime")

= A sea-air network <topology>

#let near = claim("topology", "aco-near-optimal-small")
Duan et al. @duan2020 choose underwater relays, surface nodes and aircraft that bring seafloor data to a
shore station. They minimise the cost plus a weight times the *peak drain*, the largest share of a battery
that any node spends in a unit of time. The paper states an integer program, reports that a commercial
solver does not finish its largest scenario, and offers ant colony optimisation (ACO) in its place. The
baseline is a greedy rule.

*Does it replicate?* #papers.topology.summary

The paper publishes no coordinates, and no parameters for its ants. Our scenarios share its sizes and not
its geometry, on a field whose size we fitted to two costs that it prints. Nor does it give the depth or the
acoustic frequency, so we run two of each (@topology-claims, @designs). ACO is usually cheaper than greedy.
At the higher frequency it mostly outlives it too, but at the lower only a greedy rule that is weaker than
the paper's. On the worst small scenario it ends #near.span% above the optimum, where our line is
#near.shown.line%, so "close to optimal" is #verdict("topology", "aco-near-optimal-small"): it holds only at the
higher frequency, with parameters that we tuned for small networks, which do worse on large ones. As written,
weighing drain beside cost makes the optimal network last
#n(result("topology/replicate", "lifetime_gain"), digits: 3) times as long. At the higher frequency the
paper's own weight gives the much longer life that it reports, but fits its one printed drain less well.

#figure(verdicts("topology"), caption: [The sea-air paper's headline claims.]) <topology-claims>

#figure(
  plot("topology/replicate", "fig8", width: 76%),
  placement: auto,
  caption: [ACO beside the greedy rule, scenario by scenario. The upper row is as written. The lower
    gives their ratios under several readings, with a star for the one scenario whose values the paper's
    text quotes.],
) <designs>

*Beyond the paper.* #finding("topology")

= A replay, packet by packet

#let replay(key) = result("packets/compare", key)
#let load(key) = if replay(key) == none [at no load that we tried] else [up to a load of #n(replay(key))]
#let loads(name) = parameter("packets/compare", name)
Everything above compares a paper with our solution of its own model. Two of the models treat traffic as
a steady flow, in which no packet waits or is sent twice. We built a discrete-event simulator that sends
single packets through any plan. Nodes queue their packets, and share the channel by *pure ALOHA*
@abramson1970: they send without listening, and repeat a packet that overlapped another at its receiver.
The simulator agrees with the delay of an M/D/1 queue @bertsekas1992 to
#n(result("packets/validate", "queue_error_pct"))%, and with the theory of ALOHA to
#n(result("packets/validate", "aloha_error_pct"))%.

We give the *load* as a multiple of the paper's own traffic, and say that a model holds where the replay
comes within a tenth of it. The gateway model holds #load("delay_holds_to_load") (@delay). At a load of
#loads("gateway_loads").last(), the delay is #n(replay("delay_ratio_at_heaviest")) times the model's, and
another placement clearly beats the proven optimum on #replay("optimum_beaten") of #loads("layouts")
layouts. The methods keep their ranking at #replay("gateway_loads_in_order") of
#loads("gateway_loads").len() loads.

For the lifetime paper we use an invented physical modem. Its model holds
#load("lifetime_holds_to_load"). At a load of #loads("lifetime_loads").last(), a network planned by ORNS
lasts #percent(replay("lifetime_ratio_at_heaviest")) as long as the model says, and delivers
#percent(replay("delivered_at_heaviest")) of its packets. Such traffic needs a transmission schedule.
Neither paper claims that its model covers collisions, so these findings change no verdict.

#figure(
  plot("packets/compare", "delay", width: 72%),
  caption: [The mean delay of the optimal gateways in the replay, over that of the model.],
) <delay>

= Discussion

*The main comparisons mostly hold, and much else is undecided.* Under every allowed reading, interchange beats greedy,
the resurfacing algorithms beat the simple rules, and the optical relays beat equal spacing. The leads of
ORNS over RA and of ACO over greedy in cost hold under most readings, and that of ORNS over DCA under
fewer than half. Particular numbers fare worse. What is left open turns on details that a sentence could have
settled: a rate of decay, a routing, a unit, a frequency. A table of coordinates, the seed and the number of runs would have removed most
of our guesswork. The one public simulator that we found explained a result that the text could not.

*Wrong as printed.* Some derivations do not hold as they stand in our copy (@printed-table). For these we
give a counterexample or a count, and a repair. They need not touch the papers' results, since the authors'
programs may have done what was meant.

*Lost in our copy.* Other things we could not check because our copies are text without images, and some
symbols were lost in conversion (@lost). These are faults of our copy, and none counts against a paper.

#figure(
  listed(
    ("lifetime", "transformation-is-convex"),
    ("lifetime", "printed-program-is-equivalent"),
    ("lifetime", "selection-is-convex"),
    ("topology", "constraints-make-a-tree"),
  ),
  caption: [Wrong as printed. Equation numbers are the papers' own.],
) <printed-table>

#figure(
  listed(("gateways", "run-times"), ("topology", "thorp-coefficient"), ("lifetime", "plotted-values")),
  caption: [Lost in our copy. The plotted values are lost for all five papers.],
) <lost>

= Limits

- The authors were not contacted. They may be able to settle at once a point that we had to search.
- We had the papers' text without their figures. We compare with the numbers and orderings that the text
  gives, and call no figure matched.
- The readings that we did not think of were not run, and one of them could leave open a claim that we call
  reproduced or not reproduced. Which readings the text allows is our judgement.
- Thresholds for words such as "very close" are ours.
- No model here has refraction or currents, and the replay's acknowledgements are free. Nothing was
  tested at sea.

*Code and data.* The book, the package, the ledger of claims and the trials of every reading are one
repository, under the BSD 3-Clause licence and CC BY 4.0. The command `make book` reruns each paper as written and
rebuilds this article, and `make readings` reruns the other readings.

#set text(size: 9pt)
#bibliography("references.bib", title: "References", style: "ieee")
