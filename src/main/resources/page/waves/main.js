/** Fills the report of a wave model. */
(() => {
  const {el, byId, fill, table} = Dom;
  const data = Dom.data();
  const number = (head, cell) => ({head, cell, number: true});
  const MARGINS = {left: 62, right: 16, top: 26, bottom: 42};
  const SHADES = ['#ffffff', '#fdf7c6', '#7cc6bb', '#2f68ad', '#101c45'];
  const palette = Array.from({length: 256}, (_, shade) => echarts.color.fastLerp(shade / 255, SHADES.map(stop => echarts.color.parse(stop))));
  const upright = (name, more) => Charts.axis(name, {nameGap: 46, ...more});

  /** Returns a series that stretches a raster from one corner, its top left, to another. */
  function image({width, height, shades}, from, to) {
    const canvas = el('canvas', {width, height});
    const pixels = new ImageData(width, height);
    [...atob(shades)].forEach((shade, i) => pixels.data.set([...palette[shade.charCodeAt(0)].slice(0, 3), 255], 4 * i));
    canvas.getContext('2d').putImageData(pixels, 0, 0);
    return shape(api => ({type: 'image', style: {image: canvas, ...box(api, from, to)}}));
  }

  function box(api, from, to) {
    const [[x, y], [right, bottom]] = [api.coord(from), api.coord(to)];
    return {x, y, width: right - x, height: bottom - y};
  }

  function shape(draw) {
    return {type: 'custom', silent: true, clip: true, data: [[0, 0]], renderItem: (_, api) => draw(api)};
  }

  /** Draws the model to scale, over a snapshot if one is given. */
  function section(node, frame) {
    const top = data.top - 0.05 * (data.depth - data.top);
    const aspect = Math.max(0.2, Math.min(1.5, (data.depth - top) / data.width));
    node.style.height = `${Math.round(aspect * (node.clientWidth - MARGINS.left - MARGINS.right)) + MARGINS.top + MARGINS.bottom}px`;
    const surface = data.surface.map((z, i) => [i * data.width / (data.surface.length - 1), z]);
    const corners = [[0, data.top], [data.width, data.depth]];
    const ground = frame ? image(frame.raster, ...corners) : shape(api => ({type: 'rect', shape: box(api, ...corners), style: {fill: '#d9d2c5'}}));
    const bodies = data.media.slice(1).map(body => shape(api => ({
      type: 'rect', shape: box(api, [body.x[0], body.z[0]], [body.x[1], body.z[1]]),
      style: {fill: frame ? 'none' : body.vs === 0 ? '#e2835a' : '#a99d86', stroke: '#a82a1c', lineWidth: 0.6},
    })));
    const marks = (markers, symbol, color) => ({
      type: 'scatter', symbol, symbolSize: frame ? 7 : 11, itemStyle: {color, opacity: 1}, z: 5,
      data: markers.map(marker => ({name: marker.name, value: [marker.x, marker.z]})), labelLayout: {hideOverlap: true},
      label: {show: !frame, position: symbol === 'triangle' ? 'top' : 'right', formatter: item => item.name, color: Charts.colour('ink')},
    });
    Charts.draw(node, () => ({
      grid: MARGINS,
      xAxis: Charts.axis('x, m', {min: 0, max: data.width, splitLine: {show: false}}),
      yAxis: upright('z, m', {min: top, max: data.depth, inverse: true, splitLine: {show: false}, axisLabel: {showMinLabel: false}}),
      series: [
        ground, ...bodies,
        shape(api => ({
          type: 'polygon', style: {fill: Charts.colour('card')},
          shape: {points: [[0, top], ...surface, [data.width, top]].map(point => api.coord(point))},
        })),
        Charts.line('Surface', surface, Charts.colour('ink'), {width: 1}),
        marks([data.source], 'diamond', Charts.colour('anomalous')), marks(data.markers, 'triangle', Charts.colour('normal')),
      ],
    }));
  }

  function components(node, xAxis, unit, x, z) {
    Charts.draw(node, () => ({
      grid: MARGINS, legend: Charts.legend({x: 'solid', z: 'solid'}), xAxis: xAxis(),
      yAxis: upright(unit, {axisLabel: {formatter: value => Format.digits(value)}}),
      tooltip: Charts.tooltip(items => [Format.digits(items[0].value[0], 4), ...items.map(item => `${item.seriesName}: ${Format.digits(item.value[1])} ${unit}`)], 'axis'),
      series: [Charts.line('x', x, Charts.colour('anomalous'), {width: 0.7}), Charts.line('z', z, Charts.colour('normal'), {width: 1})],
    }));
  }

  function receiver(shown) {
    const plots = [0, 1, 2].map(() => el('div.plot'));
    const heads = ['Velocity', 'Amplitude spectrum', 'Spectrogram of z, over 60 dB'];
    const panels = plots.map((plot, i) => el('div', el('h4', heads[i]), plot));
    byId('receivers').append(el('div.card.stack', el('h3', shown.name), panels[0], el('div.pair', panels.slice(1))));
    const durationS = (shown.z.length - 1) / data.rateHz;
    const time = () => Charts.axis('Time, s', {min: 0, max: durationS});
    const micro = (values, step) => values.map((value, i) => [i * step, 1e6 * value]);
    components(plots[0], time, 'µm/s', micro(shown.x, 1 / data.rateHz), micro(shown.z, 1 / data.rateHz));
    components(plots[1], () => Charts.axis('Frequency, Hz', {min: 0, max: data.highestHz}), 'µm',
      ...[shown.spectrumX, shown.spectrumZ].map(spectrum => micro(spectrum.values, spectrum.stepHz)));
    const series = [image(shown.spectrogram, [0, data.highestHz], [durationS, 0])];
    Charts.draw(plots[2], () => ({grid: MARGINS, xAxis: time(), yAxis: upright('Frequency, Hz', {min: 0, max: data.highestHz}), series}));
  }

  fill(byId('media'), table([
    {head: 'Medium', cell: medium => medium.name},
    number('x, m', medium => medium.x.join(' to ')),
    number('z, m', medium => medium.z.join(' to ')),
    ...Object.entries({vp: 'Vp, m/s', vs: 'Vs, m/s', density: 'kg/m³', qp: 'Qp', qs: 'Qs'})
      .map(([key, head]) => number(head, medium => Format.digits(medium[key], 5))),
  ], data.media));
  section(byId('model'));
  const frames = data.frames.map(() => el('div'));
  byId('frames').append(...data.frames.map((frame, i) =>
    el('div', el('h4', `${Format.digits(frame.timeS)} s, peak ${Format.digits(1e6 * frame.peakMS, 2)} µm/s`), frames[i])));
  data.frames.forEach((frame, i) => section(frames[i], frame));
  data.receivers.forEach(receiver);
})();
