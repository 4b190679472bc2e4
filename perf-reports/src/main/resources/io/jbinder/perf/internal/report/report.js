'use strict';
// The page's sections. One that has no data is left out.

const data = JSON.parse(document.getElementById('data').textContent);
const when = time => time && time.slice(0, 16).replace('T', ' ') + ' UTC';
const typeset = figure => figure.replace(/ us$/, ' µs').replace(/(\d)x$/, '$1×');
const cards = list => list.length > 0 && el('div.cards', list);

function section(id, title, explanation, content) {
  if (!content) return;
  const element = el('section', el('h2', title), el('p', explanation), content);
  element.id = id;
  document.querySelector('main').append(element);
  const link = el('a', title);
  link.href = '#' + id;
  document.querySelector('nav').append(link);
}

function ratios() {
  if (data.ratios.length === 0) return null;
  const powers = data.ratios.flatMap(it => [it.lowest, it.highest, it.target]).filter(it => it > 0).map(Math.log10);
  const low = Math.min(-0.35, ...powers);
  const high = Math.max(0.35, ...powers);
  const percent = ratio => 100 * (Math.log10(ratio) - low) / (high - low);
  const place = (element, from, to) => {
    element.style.left = percent(Math.min(from, to ?? from)) + '%';
    if (to) element.style.width = Math.abs(percent(to) - percent(from)) + '%';
    return element;
  };
  const ticks = high - low < 1.5 ? [0.5, 2] : [];
  for (let power = Math.ceil(low); power <= high; power++) ticks.push(10 ** power);

  const row = it => el('div.ratio',
      el('div', `${it.title} vs ${it.peerName}`,
          el('small', it.ratio ? `${it.metric} ${typeset(it.ours)} against ${typeset(it.peer)}` : it.metric)),
      el('div.track',
          ticks.map(tick => place(el(tick === 1 ? 'i.tick.par' : 'i.tick'), tick)),
          it.ratio && place(el(it.ahead ? 'i.bar.good' : 'i.bar.bad'), 1, it.ratio),
          it.ratio && place(el('i.range'), it.lowest, it.highest),
          it.target > 0 && place(el('i.target'), it.target)),
      el('div',
          el('strong', typeset(it.ratioText) || 'missing'),
          it.ratio && it.targetText
              && el(it.outcome === 'met' ? 'small' : 'small.bad', `${it.outcome}: ${typeset(it.targetText)}`)));
  const scale = el('div.track', ticks.map(tick => place(el('small', formatter('ratio')(tick)), tick)));
  return el('div.card', el('div.ratio.scale', el('div'), scale, el('div')), data.ratios.map(row));
}

/** Each further nine gets the same width, as in HdrHistogram's plots. */
function percentileCard({title, unit, lines}) {
  const nines = percent => Number((-Math.log10(1 - percent / 100)).toFixed(9));
  const name = x => 'p' + Number((100 - 100 / 10 ** x).toFixed(6));
  const spread = lines.map(it => ({...it, points: it.points.map(([percent, y]) => [nines(percent), y])}));
  const first = Math.min(...spread.map(it => it.points[0][0]));
  const xAxis = axis('value', name, {name: 'percentile', min: first, max: 'dataMax', minInterval: 1, maxInterval: 1});
  return lineCard(title, spread, xAxis, name, formatter(unit));
}

function sizeCard({title, x, unit, lines}) {
  const sizes = lines.flatMap(it => it.points.map(point => point[0]));
  const binary = sizes.every(size => Number.isInteger(Math.log2(size)));
  const [log, base] = binary ? [Math.log2, 2] : [Math.log10, 10];
  const format = power => binary ? scaled(base ** power, 1024, ['', ' Ki', ' Mi', ' Gi']) : count(base ** power);
  const spread = lines.map(it => ({...it, points: it.points.map(([size, y]) => [log(size), y])}));
  const range = {min: Math.floor(log(Math.min(...sizes))), max: Math.ceil(log(Math.max(...sizes)))};
  const xAxis = axis('value', format, {name: x, ...range, interval: binary ? 2 : 1});
  return lineCard(title, spread, xAxis, power => `${x} ${format(power)}`, formatter(unit));
}

function loadCards() {
  const curves = data.series.load;
  const rate = formatter('ops/s');
  const measured = new Set(curves.flatMap(curve => curve.points.flatMap(point => Object.keys(point.latencyNs))));
  const usual = ['p50', 'p99', 'p99.9', 'p99.99'].filter(name => measured.has(name));
  const saturated = point =>
      point.achievedPerSecond < 0.95 * point.offeredPerSecond ? `(reached only ${rate(point.achievedPerSecond)})` : null;
  return (usual.length > 0 ? usual : [...measured]).flatMap(percentile => {
    const lines = curves.map(({name, points}) => ({
      name,
      points: points
          .filter(point => point.offeredPerSecond > 0 && point.latencyNs[percentile] > 0)
          .map(point => [point.offeredPerSecond, point.latencyNs[percentile], saturated(point)]),
    }));
    const loads = lines.flatMap(it => it.points.map(point => point[0]));
    if (loads.length === 0) return [];
    return lineCard(percentile, lines, logAxis(loads, rate, {name: 'offered load'}), rate, formatter('ns/op'));
  });
}

function poolCard({name, points}) {
  const seconds = value => digits(value) + ' s';
  const rate = formatter('ops/s');
  const offered = points.filter(point => point.offeredPerSecond >= 0);
  const steps = {step: 'end', showSymbol: false};
  const options = {
    xAxis: axis('value', seconds, {name: 'time', max: 'dataMax'}),
    yAxis: [axis('value', digits, {minInterval: 1}), axis('value', rate, {alignTicks: true})],
    series: [
      line(0, points.map(point => [point.seconds, point.threads]), {...steps, areaStyle: {opacity: 0.12}}),
      line(1, offered.map(point => [point.seconds, point.offeredPerSecond]), {...steps, yAxisIndex: 1}),
    ],
  };
  const tip = found => [
    el('strong', seconds(found[0].value[0])),
    ...found.map(({seriesIndex, value}) => [swatch(seriesIndex), seriesIndex ? rate(value[1]) : `${value[1]} threads`]),
  ];
  const names = offered.length > 0 ? ['threads (left)', 'offered load (right)'] : ['threads'];
  return card(name, legend(names, [0, 1]), chart(options, tip));
}

/** The change points of a trend, each with what else changed at that run. */
function stepsOf(trend) {
  const format = formatter(trend.unit);
  return trend.levels.slice(1).map((level, index) => {
    const before = trend.levels[index].value;
    const run = data.history.runs[trend.runs[level.first]];
    const previous = data.history.runs[trend.runs[level.first - 1]];
    const change = 100 * (level.value / before - 1);
    const better = level.value > before === trend.higherIsBetter;
    const size = trend.unit === 'B/op' ? '' : ` ${change > 0 ? '+' : '−'}${Math.abs(change).toFixed(0)}%`;
    return {
      at: trend.runs[level.first] + 1,
      tone: better ? 'good' : 'bad',
      summary: (better ? 'better' : 'worse') + size,
      detail: [
        `: ${format(before)} to ${format(level.value)} at ${run.commit || 'run ' + (trend.runs[level.first] + 1)}`,
        when(run.time),
        run.jdk !== previous.jdk && 'another JDK',
        run.machine !== previous.machine && 'another machine',
      ].filter(Boolean).join(', '),
    };
  });
}

function trendView(trend) {
  const format = formatter(trend.unit);
  const steps = stepsOf(trend);
  const x = index => trend.runs[index] + 1;
  const options = {
    xAxis: axis('value', String, {name: 'run', min: 1, max: Math.max(2, data.history.runs.length), minInterval: 1}),
    yAxis: axis('value', format, {scale: true}),
    series: [line(0, trend.values.map((value, index) => [x(index), value]), {
      showSymbol: trend.values.length <= 120,
      symbolSize: 4,
      lineStyle: {width: 1, opacity: 0.6},
      markLine: {
        silent: true,
        symbol: 'none',
        label: {show: false},
        precision: -1,
        data: [
          ...steps.map(step => ({xAxis: step.at, lineStyle: {color: colour(step.tone), width: 1.5}})),
          ...trend.levels.map(({first, last, value}) => [
            {coord: [x(first), value], lineStyle: {color: colour('ink'), type: 'solid'}},
            {coord: [x(last), value]},
          ]),
        ],
      },
    })],
  };
  const tip = ([{value}]) => {
    const run = data.history.runs[value[0] - 1];
    return [el('strong', format(value[1])), run.commit, when(run.time), run.jdk, run.machine];
  };
  const list = steps.reverse().map(step => el('li', el('strong.' + step.tone, step.summary), step.detail));
  return el('div', chart(options, tip), el('ul.steps', list));
}

function historyCard({name, peer, trends}) {
  const element = card(peer ? name + ' (peer)' : name, trendView(trends[0]));
  const choice = el('select', trends.map(trend => el('option', trend.name)));
  choice.ariaLabel = 'Metric';
  choice.onchange = () => {
    echarts.dispose(element.querySelector('.chart'));
    element.lastChild.replaceWith(trendView(trends[choice.selectedIndex]));
  };
  element.firstChild.append(choice);
  return element;
}

function historyCards() {
  const benchmarks = data.history.benchmarks.sort((a, b) => a.peer - b.peer);
  if (benchmarks.length === 0) return null;
  const list = benchmarks.map(historyCard);
  const filter = el('input');
  Object.assign(filter, {type: 'search', placeholder: 'Filter benchmarks', ariaLabel: 'Filter benchmarks'});
  filter.oninput = () => list.forEach((element, index) => {
    element.hidden = !benchmarks[index].name.toLowerCase().includes(filter.value.toLowerCase());
  });
  return el('div', filter, cards(list));
}

function results() {
  if (data.results.length === 0) return null;
  const titles = ['Benchmark', 'Score', 'p50', 'p99', 'p99.9', 'CPU', 'Allocation', 'Mode', 'Forks'];
  const used = titles.map((_, column) => column).filter(column => data.results.some(row => row[column] !== ''));
  const text = (row, column) => column === 0 ? row[0] : typeset(String(row[column]));
  return el('div.card.scroll', el('table',
      el('thead', el('tr', used.map(column => el('th', titles[column])))),
      el('tbody', data.results.map(row => el('tr', used.map(column => el('td', text(row, column))))))));
}

function render() {
  const {commit, time, jdk, machine} = data.run;
  const facts = Object.entries({Commit: commit, Measured: when(time), JDK: jdk, Machine: machine});
  document.getElementById('run').replaceChildren(
      ...facts.filter(([, value]) => value).map(([name, value]) => el('div', el('dt', name), el('dd', value))));
  document.querySelectorAll('.chart').forEach(box => echarts.dispose(box));
  document.querySelectorAll('main, nav').forEach(element => element.replaceChildren());
  undrawn.clear();

  section('ratios', 'Ratios to the peers',
      'Ours divided by the peer’s, as the median of the rounds, on a log scale. Blue is ahead and orange behind. '
      + 'The thin line spans the rounds, and the diamond is the target.', ratios());
  section('percentiles', 'Latency by percentile', 'Each point is the median of the forks.',
      cards(data.percentiles.map(percentileCard)));
  section('sizes', 'Latency against payload size', 'Each point is the median of the forks.',
      cards(data.sizes.map(sizeCard)));
  section('load', 'Latency against load', 'A triangle marks saturation: under 95% of the offered calls were served.',
      cards(loadCards()));
  section('pool', 'Pool growth', 'Threads in the pool as the load rises.', cards(data.series.pool.map(poolCard)));
  section('history', 'History',
      'A dashed line marks a change point: a new level that held for three runs or more.', historyCards());
  section('results', 'All results', 'Each figure is the median of the forks.', results());

  // The first charts do not wait to be scrolled to, so that a screenshot of an ordinary page has them all.
  [...undrawn.values()].slice(0, 30).forEach(draw => draw());
}

render();
matchMedia('(prefers-color-scheme: dark)').onchange = render;
