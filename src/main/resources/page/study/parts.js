/** Fills a report that lists its own parts: headings, maps, charts and tables. */
(() => {
  const {el, byId} = Dom;
  const data = Dom.data();
  const PALETTE = ['#2f68ad', '#d1602f', '#3a9a7a', '#8e5fb0', '#8a8a8a', '#b8962e'];
  const values = name => Atlas.known(data.quantities.find(each => each.name === name).values);
  const maps = data.parts.flatMap(part => part.maps).filter(map => values(map.name).length > 0);

  /** The rarest 1% of values saturate, so that one cell does not set the scale. */
  function scale(name) {
    const {colours, span} = maps.find(map => map.name === name);
    const sorted = values(name).toSorted((a, b) => a - b);
    const ends = [sorted[Math.floor(0.01 * sorted.length)], sorted[Math.floor(0.99 * sorted.length)]];
    if (colours === 'from_zero') return Scales.sequential(ends, span);
    if (colours === 'range') return Scales.between(ends[0], Math.max(ends[1], ends[0] + span));
    return Scales.diverging(name.startsWith('checker') ? [] : ends, span, colours === 'red_low');
  }

  const atlas = maps.length > 0 && Atlas.create(data, {main: maps[0].name, scale, note: () => '', maskLabel: () => 'not resolved'});

  function chart(parent, {title, caption, x, y, downward, series}) {
    const node = el('div.plot');
    parent.append(el('div.card.stack', el('h3', title), node, el('p.soft', caption)));
    const names = [...new Set(series.map(each => each.name))];
    const drawn = series.map(({name, stroke, xs, ys}) => {
      const [points, colour] = [xs.map((at, i) => [at, ys[i]]), PALETTE[names.indexOf(name) % PALETTE.length]];
      return stroke === 'dots' ? {type: 'scatter', name, data: points, symbolSize: 5, itemStyle: {color: colour}}
        : Charts.line(name, points, colour, {type: stroke});
    });
    Charts.draw(node, () => ({
      grid: {left: 56, right: 18, top: 40, bottom: 42},
      legend: Charts.legend(Object.fromEntries(series.map(({name, stroke}) => [name, stroke === 'dots' ? 'circle' : stroke]))),
      xAxis: Charts.axis(x, {scale: true}),
      yAxis: Charts.axis(y, {scale: true, inverse: downward, nameGap: 40}),
      series: drawn,
    }));
  }

  function table([heads, ...rows]) {
    const columns = heads.map((head, i) => ({head, cell: row => row[i] || Format.NONE, number: rows.every(row => !Number.isNaN(Number(row[i])))}));
    return el('div.scroll.tall', Dom.table(columns, rows));
  }

  function show(part) {
    const add = node => byId('parts').appendChild(node);
    if (part.charts.length > 0) {
      const pair = add(el('div.pair'));
      part.charts.forEach(each => chart(pair, each));
    } else if (part.maps.length + part.table.length === 0) {
      add(el('h2', part.title));
    } else {
      const card = add(el('div.card.stack', el('h3', part.title), el('p.soft', part.caption), part.table.length > 0 && table(part.table)));
      part.maps.filter(map => maps.includes(map)).forEach(({name, colours, remarks}) =>
        atlas.row(card, name, name.endsWith('_sheets') ? {only: remarks.map((title, i) => ({title, topKm: i, bottomKm: i + 1}))}
          : {withEvents: colours === 'from_zero' && data.events.length > 0, remark: layer => remarks[layer.index] ?? ''}));
    }
  }

  Atlas.head(data);
  data.parts.forEach(show);
  byId('footer').textContent = data.footer;
  byId('explorer').hidden = maps.every(map => map.name.endsWith('_sheets'));
  if (!byId('explorer').hidden) atlas.explorer(byId('quantity'), byId('slices'));
})();
