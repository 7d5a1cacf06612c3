/** ECharts in the page's colours, and the line charts that every report uses. */
const Charts = (() => {
  const colour = name => getComputedStyle(document.documentElement).getPropertyValue('--' + name).trim();
  const painters = new Map();

  function paint(node) {
    if (!node.clientWidth) return;
    const chart = echarts.getInstanceByDom(node) ?? echarts.init(node);
    chart.resize();
    const option = painters.get(node)(node.clientWidth, node.clientHeight);
    chart.setOption({
      animation: false,
      useUTC: true,
      textStyle: {fontFamily: getComputedStyle(node).fontFamily, color: colour('ink')},
      ...option,
    }, true);
  }

  const resizes = new ResizeObserver(entries => entries.forEach(entry => paint(entry.target)));
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => painters.forEach((_, node) => paint(node)));

  /** Draws option(width, height) in a node, and again whenever its size or the colour scheme changes. */
  function draw(node, option) {
    painters.set(node, option);
    resizes.observe(node);
    paint(node);
  }

  function axis(name, more = {}) {
    return {
      type: 'value', name, nameLocation: 'middle', nameGap: 24,
      nameTextStyle: {color: colour('soft'), fontSize: 11},
      axisLine: {onZero: false, lineStyle: {color: colour('line')}},
      splitLine: {lineStyle: {color: colour('faint')}},
      ...more,
      axisLabel: {color: colour('soft'), fontSize: 11, hideOverlap: true, ...more.axisLabel},
    };
  }

  /** Takes a function from the hovered item to lines of plain text. */
  function tooltip(lines, trigger = 'item') {
    return {
      trigger, confine: true, backgroundColor: colour('card'), borderColor: colour('line'),
      textStyle: {color: colour('ink'), fontSize: 12},
      formatter: hovered => Dom.el('div', null, lines(hovered).map(line => Dom.el('div', null, line))),
    };
  }

  /** Returns a series of [x, y] points, broken where y is null. */
  function line(name, points, stroke, style = {}) {
    return {
      type: 'line', name, data: points, showSymbol: false, itemStyle: {color: stroke},
      lineStyle: {width: 1.5, color: stroke, ...style}, emphasis: {disabled: true},
    };
  }

  /** Returns the two series that shade between the bounds of [x, low, high] points. */
  function band(name, points, fill, opacity) {
    const shape = part => ({
      type: 'custom', name, silent: true, clip: true, z: 1, itemStyle: {color: fill, opacity},
      data: points.map(([x, low, high]) => [x, part ? high : low]),
      renderItem: (item, api) => {
        const [from, to] = [points[item.dataIndex - 1], points[item.dataIndex]];
        if (!part || !from || from[1] == null || to[1] == null) return null;
        const corners = [[from[0], from[1]], [to[0], to[1]], [to[0], to[2]], [from[0], from[2]]];
        const onScreen = corners.map(corner => api.coord(corner)).map(([x, y]) => [Math.round(x), y]);
        return {type: 'polygon', shape: {points: onScreen}, style: {fill, opacity}};
      },
    });
    return [shape(0), shape(1)];
  }

  /** Returns a series that shades ranges of x, each {from, to, fill, label}. */
  function ranges(spans, {opacity = 0.16, position = 'insideTop'} = {}) {
    return {
      type: 'line', data: [],
      markArea: {
        silent: true,
        data: spans.map(span => [{
          xAxis: span.from, itemStyle: {color: span.fill, opacity},
          label: {show: !!span.label, formatter: () => span.label, position, color: colour('soft'), fontSize: 11, opacity: 1},
        }, {xAxis: span.to}]),
      },
    };
  }

  /** Takes each series' name with its mark: a symbol, or a solid, dashed or dotted stroke. */
  function legend(marks) {
    const stroke = (starts, length) => 'path://' + starts.map(x => `M${x},0h${length}v2h-${length}z`).join('');
    const strokes = {solid: stroke([0], 18), dashed: stroke([0, 7, 14], 4), dotted: stroke([0, 4, 8, 12, 16], 1.5)};
    const data = Object.entries(marks).map(([name, mark]) => ({name, icon: strokes[mark] ?? mark}));
    return {data, top: 0, itemHeight: 8, itemWidth: 18, textStyle: {color: colour('soft'), fontSize: 11}, selectedMode: false};
  }

  return {colour, draw, axis, tooltip, line, band, ranges, legend};
})();
