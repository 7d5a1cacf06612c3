/** The maps of a study: a row of depth slices for each figure, and one view with sections to explore. */
const Maps = (() => {
  const {el, byId} = Dom;
  const data = Dom.data();
  const known = values => values.filter(value => value != null);
  const quantities = new Map(data.quantities.filter(each => known(each.values).length > 0).map(each => [each.name, each]));
  const main = quantities.has('inverse_q') ? 'inverse_q' : 'inverse_q_change';
  const values = name => quantities.get(name).values;
  /** Figures leave out a layer with a mere speck resolved. The view with sections still shows it. */
  const mostResolved = Math.max(...data.layers.map(layer => layer.resolvedCells));
  const layers = data.layers.filter(layer => layer.resolvedCells > 0.05 * mostResolved);

  /** Returns a square on the map that holds every resolved cell, with a margin. */
  function frame() {
    const {grid, side} = data.scene;
    const resolved = data.cells.filter((_, i) => values(main)[i] != null);
    const range = position => resolved.map(position).reduce(([low, high], n) => [Math.min(low, n), Math.max(high, n + 1)], [side, 0]);
    const ranges = [range(cell => cell % side), range(cell => Math.floor(cell / side) % side)];
    const width = Math.min(side, 4 + Math.max(...ranges.map(([low, high]) => high - low)));
    const [eastKm, northKm] = ranges.map(([low, high]) => {
      const first = Math.max(0, Math.min(side - width, (low + high - width) / 2));
      return [first, first + width].map(n => (n - side / 2) * grid.cellKm);
    });
    return {eastKm, northKm};
  }

  /** A checkerboard's three maps share the scale of its input. Probabilities and counts are clipped where the detail is. */
  function scale(name) {
    const shown = known(values(name.replace(/_(clean|noisy)$/, '_input')));
    const sorted = shown.toSorted((a, b) => a - b);
    if (name === 'p_value') return Scales.between(0.2, 0);
    if (name === 'indicative_temperature_c') return Scales.between(sorted[0] - 1, sorted.at(-1));
    if (name === 'rays' || name === 'path_km') return Scales.sequential([sorted[Math.floor(0.98 * sorted.length)]], 1);
    const signed = main === 'inverse_q_change' && (name === main || name.startsWith('checker'));
    return signed ? Scales.diverging(shown, 0.005) : Scales.sequential(shown, name === 'inverse_q' ? 0.005 : 1e-4);
  }

  function model(name) {
    const [own, rays, best, sigma] = [name, 'rays', main, 'sigma'].map(values);
    const note = i => Format.count(rays[i], 'ray') + (best[i] == null ? ', not resolved'
      : `; ${quantities.get(main).label} ${Format.estimate(best[i], sigma[i], {sign: main !== 'inverse_q'})}`);
    return {
      scene: data.scene, label: quantities.get(name).label, scale: scale(name),
      maskLabel: name === 'rays' || name === 'path_km' ? 'no rays' : 'not resolved',
      cells: data.cells.map((index, i) => own[i] != null && {index, value: own[i], note: note(i)}).filter(Boolean),
    };
  }

  /** Appends a row of slices, one for each layer, under its key. */
  function row(parent, name, {withEvents = false, remark = () => ''} = {}) {
    const shown = {...model(name), frame: frame()};
    const panels = layers.map(() => el('div.slice'));
    parent.append(el('div.key', Scales.bar(shown.scale, shown.label), el('span', el('i.masked'), shown.maskLabel),
      el('span', '▲ station'), withEvents && el('span', '• earthquake in the layer')));
    parent.append(el('div.panels', layers.map((layer, i) => el('div',
      el('h4', `${Format.digits(layer.topKm)} to ${Format.digits(layer.bottomKm)} km${remark(layer)}`), panels[i]))));
    layers.forEach((layer, i) => {
      const events = data.events.filter(event => withEvents && event.depthKm >= layer.topKm && event.depthKm < layer.bottomKm);
      Slices.layer(panels[i], {...shown, events}, (layer.topKm + layer.bottomKm) / 2);
    });
  }

  function figure(parent, name, caption, options) {
    parent.append(el('h3', quantities.get(name).label), el('p.soft', caption));
    row(parent, name, options);
  }

  const card = parent => parent.appendChild(el('div.card.stack'));

  function checkerboard(board) {
    const node = card(byId('boards'));
    node.append(el('h3', `${Format.digits(board.sideKm)} km checkerboard`),
      el('p.soft', 'The input, then what the same rays, weights and damping return: without noise, and with noise as large as the data’s. r is the correlation with the input.'));
    row(node, `${board.name}_input`);
    for (const kind of ['clean', 'noisy']) {
      const score = layer => data.recoveries.find(each => each.sideKm === board.sideKm && each.topKm === layer.topKm)[kind];
      row(node, `${board.name}_${kind}`, {remark: layer => `, r = ${Format.fixed(score(layer).correlation, 2)}`});
    }
  }

  function explorer() {
    const slices = Slices.create(byId('slices'));
    const names = [main, ...[...quantities.keys()].filter(name => name !== main && !name.endsWith('_input'))];
    const show = chosen => {
      Dom.fill(byId('quantity'), names.map(name => el('button', {value: name, 'aria-pressed': String(name === chosen)}, quantities.get(name).label)));
      slices.draw({...model(chosen), events: data.events, focus: data.scene.zones[0].name});
    };
    byId('quantity').addEventListener('click', click => click.target.value && show(click.target.value));
    show(main);
  }

  function render() {
    const optional = (parent, name, caption) => quantities.has(name) && figure(parent(), name, caption);
    figure(byId('model'), main, 'Damping spreads anomalies and lowers their peaks. Read a feature only where the tests below return one of its size.');
    optional(() => byId('model'), 'qp_over_qs', 'Where both 1/Qp and 1/Qs are resolved, and above twice their errors.');
    optional(() => byId('model'), 'indicative_temperature_c', 'In °C, where 1/Q is above twice its error. See the caution at the top.');
    if (layers.length < data.layers.length) {
      byId('model').append(el('p.soft', 'Layers with next to no resolved cells are left out of the figures. The view below has them all.'));
    }
    explorer();
    figure(byId('coverage'), 'rays', 'Like rays count once. A cell is resolved if it has enough rays, and rays to two stations meet in or beside it.', {withEvents: true});
    data.boards.forEach(checkerboard);
    const next = () => card(byId('uncertainty'));
    optional(next, 'sigma', 'The scatter that the data’s noise causes. It leaves out the blur of the damping, and errors that a station’s paths share.');
    optional(next, 'p_value', 'The share of inversions of random t* that depart from the background as far as the data do. Dark cells are hard to explain by chance.');
    optional(next, 'randomness', 'The share of those inversions that land within one jackknife error of the data’s value (Rodd 2016).');
  }

  return {render};
})();
