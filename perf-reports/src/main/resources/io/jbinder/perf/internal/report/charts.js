'use strict';
// The page's building blocks. Names reach the page only as text nodes, never as markup or chart templates.

/** Makes an element from "tag.class.class". Children that are strings become text. */
function el(spec, ...children) {
  const [tag, ...classes] = spec.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const child of children.flat()) {
    if (child) element.append(child);
  }
  return element;
}

const digits = value => String(Number(value.toPrecision(3)));

function scaled(value, base, units) {
  let unit = 0;
  for (; value >= base - 0.5 && unit < units.length - 1; unit++) value /= base;
  return (value >= 1000 ? Math.round(value) : digits(value)) + units[unit];
}

const count = value => scaled(value, 1000, ['', 'k', 'M', 'G']);

function formatter(unit) {
  switch (unit) {
    case 'ns/op': return value => scaled(value, 1000, [' ns', ' µs', ' ms', ' s']);
    case 'ops/s': return value => count(value) + '/s';
    case 'B/op': return value => scaled(Number(value.toFixed(2)), 1024, [' B', ' KiB', ' MiB', ' GiB']);
    case 'ratio': return value => digits(value) + '×';
    default: return digits;
  }
}

const colour = name => getComputedStyle(document.documentElement).getPropertyValue('--' + name).trim();

function seriesColour(index) {
  const colours = colour('series').split(' ');
  return colours[index % colours.length];
}

const usualColours = new Map();

/** A colour for each line of a chart. A name keeps its colour down the page, unless another line here has it. */
function coloursOf(names) {
  const chosen = [];
  names.forEach((name, at) => {
    if (!chosen.includes(usualColours.get(name))) chosen[at] = usualColours.get(name);
  });
  let free = 0;
  return names.map((name, at) => {
    while (chosen.includes(free)) free++;
    chosen[at] ??= free;
    if (!usualColours.has(name)) usualColours.set(name, chosen[at]);
    return chosen[at];
  });
}

function swatch(index) {
  const dot = el('span.swatch');
  dot.style.background = seriesColour(index);
  return dot;
}

function axis(type, format, options) {
  return {
    type,
    nameLocation: 'middle',
    nameGap: 30,
    nameTextStyle: {color: colour('soft')},
    axisLine: {show: false},
    axisTick: {show: false},
    axisLabel: {color: colour('soft'), formatter: value => format(Number(value)), hideOverlap: true, margin: 12},
    splitLine: {lineStyle: {color: colour('line')}},
    ...options,
  };
}

/** Whole decades, and no more than the values need. */
function logAxis(values, format, options) {
  const powers = values.map(Math.log10);
  const low = Math.floor(Math.min(...powers));
  const high = Math.max(low + 1, Math.ceil(Math.max(...powers)));
  return axis('log', format, {min: 10 ** low, max: 10 ** high, ...options});
}

/** Logarithmic where the values span more than a decade, and otherwise linear from zero. */
function fittingAxis(values, format) {
  const low = Math.min(...values);
  const high = Math.max(...values);
  return low > 0 && high / low >= 10 ? logAxis(values, format) : axis('value', format);
}

function line(index, data, options) {
  return {type: 'line', data, color: seriesColour(index), symbol: 'circle', symbolSize: 6, ...options};
}

/** Charts are drawn as they come near the screen, so that a page with hundreds of them opens at once. */
const undrawn = new Map();
const nearScreen = new IntersectionObserver(
    entries => entries.filter(entry => entry.isIntersecting).forEach(entry => undrawn.get(entry.target)?.()),
    {rootMargin: '1500px'});
addEventListener('beforeprint', () => undrawn.forEach(draw => draw()));

/** A chart from ECharts' options, with `tip` making the tooltip's lines from the points under the pointer. */
function chart(options, tip) {
  const box = el('div.chart');
  undrawn.set(box, () => {
    undrawn.delete(box);
    nearScreen.unobserve(box);
    const instance = echarts.init(box, null, {renderer: 'svg'});
    instance.setOption({
      animation: false,
      grid: {left: 4, right: 22, top: 16, bottom: 26, containLabel: true},
      tooltip: {
        trigger: 'axis',
        confine: true,
        backgroundColor: colour('card'),
        borderColor: colour('line'),
        textStyle: {color: colour('ink')},
        formatter: points => el('div.tip', tip(points).map(content => el('div', content))),
      },
      ...options,
    });
    new ResizeObserver(() => instance.resize()).observe(box);
  });
  nearScreen.observe(box);
  return box;
}

function card(title, ...content) {
  return el('div.card', el('header', el('h3', title)), ...content);
}

function legend(names, colours) {
  return el('ul.legend', names.map((name, index) => el('li', swatch(colours[index]), name)));
}

/** A card with a line for each of `lines`, which have a name and points [x, y, remark]. */
function lineCard(title, lines, xAxis, formatX, formatY) {
  const names = lines.map(it => it.name);
  const colours = coloursOf(names);
  const options = {
    xAxis,
    yAxis: fittingAxis(lines.flatMap(it => it.points.map(point => point[1])), formatY),
    series: lines.map((it, index) => line(colours[index], it.points.map(([x, y, remark]) => ({
      value: [x, y],
      remark,
      ...(remark && {symbol: 'triangle', symbolSize: 12}),
    })))),
  };
  const tip = points => [
    el('strong', formatX(points[0].value[0])),
    ...points.map(({seriesIndex, value, data}) =>
        [swatch(colours[seriesIndex]), `${names[seriesIndex]}: ${formatY(value[1])} ${data.remark ?? ''}`]),
  ];
  return card(title, legend(names, colours), chart(options, tip));
}
