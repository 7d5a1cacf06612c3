/** Fills a study's report from the parts that it lists: headings, maps, charts and tables. */
(() => {
  const {el, byId} = Dom;
  const data = Dom.data();
  const PALETTE = ['#2f68ad', '#d1602f', '#3a9a7a', '#8e5fb0', '#8a8a8a', '#b8962e'];
  const DOT_SIZES = {dots: 5, chosen: 11};
  const values = name => Maps.known(data.quantities.find(each => each.name === name).values);
  const maps = data.parts.flatMap(part => part.maps).filter(map => values(map.name).length > 0);

  const slices = maps.length > 0 && Maps.create(data, maps);

  /** A logarithmic axis holds the logarithms and is labelled with the numbers, for it may span less than a decade. */
  const placed = ({spacing}, value) => (spacing !== 'logarithmic' ? value : value > 0 ? Math.log10(value) : null);
  const axis = ({name, spacing}, more) => Charts.axis(name, {
    scale: true, inverse: spacing === 'downward', ...more,
    axisLabel: spacing === 'logarithmic' ? {formatter: log => Format.digits(10 ** log, 2)} : {},
  });

  function chart(parent, {title, caption, x, y, series}) {
    const node = el('div.plot');
    parent.append(el('div.card.stack', el('h3', title), node, el('p.soft', caption)));
    const names = [...new Set(series.map(each => each.name))];
    const drawn = series.map(({name, stroke, xs, ys}) => {
      const points = xs.map((at, i) => [placed(x, at), placed(y, ys[i])]);
      const colour = PALETTE[names.indexOf(name) % PALETTE.length];
      return stroke in DOT_SIZES ? {type: 'scatter', name, data: points, z: 5, symbolSize: DOT_SIZES[stroke], itemStyle: {color: colour}}
        : Charts.line(name, points, colour, {type: stroke});
    });
    Charts.draw(node, () => ({
      grid: {left: 60, right: 18, top: 40, bottom: 42},
      legend: Charts.legend(Object.fromEntries(series.map(({name, stroke}) => [name, stroke in DOT_SIZES ? 'circle' : stroke]))),
      xAxis: axis(x),
      yAxis: axis(y, {nameGap: 44}),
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
      const pair = add(el(part.charts.length > 1 ? 'div.pair' : 'div'));
      part.charts.forEach(each => chart(pair, each));
    } else if (part.maps.length + part.table.length === 0) {
      add(el('h2', part.title));
    } else {
      const card = add(el('div.card.stack', el('h3', part.title), el('p.soft', part.caption), part.table.length > 0 && table(part.table)));
      part.maps.filter(map => maps.includes(map)).forEach(map => slices.row(card, map));
    }
  }

  data.parts.forEach(show);
  byId('footer').textContent = data.footer;
  byId('explorer').hidden = maps.every(map => map.sheets);
  if (!byId('explorer').hidden) slices.explorer(byId('quantity'), byId('slices'));
})();
