/** The maps of an attenuation study. */
const Maps = (() => {
  const {el, byId} = Dom;
  const data = Dom.data();
  const {known} = Atlas;
  const main = data.quantities.some(each => each.name === 'inverse_q' && known(each.values).length > 0) ? 'inverse_q' : 'inverse_q_change';
  const maskLabel = name => (name === 'rays' || name === 'path_km' ? 'no rays' : 'not resolved');
  const {quantities, values, layers, row, explorer} = Atlas.create(data, {main, scale, note, maskLabel});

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

  function note(i) {
    const [rays, best, sigma] = ['rays', main, 'sigma'].map(name => values(name)[i]);
    return Format.count(rays, 'ray') + (best == null ? ', not resolved'
      : `; ${quantities.get(main).label} ${Format.estimate(best, sigma, {sign: main !== 'inverse_q'})}`);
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

  function render() {
    const optional = (parent, name, caption) => quantities.has(name) && figure(parent(), name, caption);
    figure(byId('model'), main, 'Damping spreads anomalies and lowers their peaks. Read a feature only where the tests below return one of its size.');
    optional(() => byId('model'), 'qp_over_qs', 'Where both 1/Qp and 1/Qs are resolved, and above twice their errors.');
    optional(() => byId('model'), 'indicative_temperature_c', 'In °C, where 1/Q is above twice its error. See the caution at the top.');
    if (layers.length < data.layers.length) {
      byId('model').append(el('p.soft', 'Layers with next to no resolved cells are left out of the figures. The view below has them all.'));
    }
    explorer(byId('quantity'), byId('slices'));
    figure(byId('coverage'), 'rays', 'Like rays count once. A cell is resolved if it has enough rays, and rays to two stations meet in or beside it.', {withEvents: true});
    data.boards.forEach(checkerboard);
    const next = () => card(byId('uncertainty'));
    optional(next, 'sigma', 'The scatter that the data’s noise causes. It leaves out the blur of the damping, and errors that a station’s paths share.');
    optional(next, 'p_value', 'The share of inversions of random t* that depart from the background as far as the data do. Dark cells are hard to explain by chance.');
    optional(next, 'randomness', 'The share of those inversions that land within one jackknife error of the data’s value (Rodd 2016).');
  }

  return {render};
})();
