/** The maps that every study draws: a row of depth slices for a quantity, and one view with sections to explore. */
const Atlas = (() => {
  const {el} = Dom;
  const known = values => values.filter(value => value != null);

  /**
   * Takes a page's {scene, cells, quantities, events}. `main` names the quantity that sets the frame and the layers,
   * scale(name) gives a quantity's colours, note(i) the tooltip of the i-th cell, and maskLabel(name) what a blank means.
   */
  function create(data, {main, scale, note, maskLabel}) {
    const {grid, side} = data.scene;
    const quantities = new Map(data.quantities.filter(each => known(each.values).length > 0).map(each => [each.name, each]));
    const values = name => quantities.get(name).values;
    const resolved = data.cells.filter((_, i) => values(main)[i] != null);
    const all = grid.layerTopsKm.map((topKm, index) => ({
      index, topKm, bottomKm: grid.layerTopsKm[index + 1] ?? grid.bottomKm,
      cells: resolved.filter(cell => Math.floor(cell / side ** 2) === index).length,
    }));
    /** Figures leave out a layer with a mere speck resolved. The view with sections still shows it. */
    const layers = all.filter(layer => layer.cells > 0.05 * Math.max(...all.map(each => each.cells)));

    /** Returns a square on the map that holds every resolved cell, with a margin. */
    function frame() {
      const range = position => resolved.map(position).reduce(([low, high], n) => [Math.min(low, n), Math.max(high, n + 1)], [side, 0]);
      const ranges = [range(cell => cell % side), range(cell => Math.floor(cell / side) % side)];
      const width = Math.min(side, 4 + Math.max(...ranges.map(([low, high]) => high - low)));
      const [eastKm, northKm] = ranges.map(([low, high]) => {
        const first = Math.max(0, Math.min(side - width, (low + high - width) / 2));
        return [first, first + width].map(n => (n - side / 2) * grid.cellKm);
      });
      return {eastKm, northKm};
    }

    function model(name) {
      const own = values(name);
      return {
        scene: data.scene, label: quantities.get(name).label, scale: scale(name), maskLabel: maskLabel(name),
        cells: data.cells.map((index, i) => own[i] != null && {index, value: own[i], note: note(i)}).filter(Boolean),
      };
    }

    /** Appends a row of slices, one for each layer, under its key. */
    function row(parent, name, {withEvents = false, remark = () => '', only = layers} = {}) {
      const shown = {...model(name), frame: frame()};
      const panels = only.map(() => el('div.slice'));
      parent.append(el('div.key', Scales.bar(shown.scale, shown.label), el('span', el('i.masked'), shown.maskLabel),
        el('span', '▲ station'), withEvents && el('span', '• earthquake in the layer')));
      parent.append(el('div.panels', only.map((layer, i) => el('div',
        el('h4', layer.title ?? `${Format.digits(layer.topKm)} to ${Format.digits(layer.bottomKm)} km${remark(layer)}`), panels[i]))));
      only.forEach((layer, i) => {
        const events = data.events.filter(event => withEvents && event.depthKm >= layer.topKm && event.depthKm < layer.bottomKm);
        Slices.layer(panels[i], {...shown, events}, (layer.topKm + layer.bottomKm) / 2);
      });
    }

    /** Fills `buttons` with a choice of quantities, and `node` with the view of the chosen one. */
    function explorer(buttons, node) {
      const slices = Slices.create(node);
      const names = [main, ...[...quantities.keys()].filter(name => name !== main && !name.endsWith('_input'))];
      const show = chosen => {
        Dom.fill(buttons, names.map(name => el('button', {value: name, 'aria-pressed': String(name === chosen)}, quantities.get(name).label)));
        slices.draw({...model(chosen), events: data.events, focus: data.scene.zones[0].name});
      };
      buttons.addEventListener('click', click => click.target.value && show(click.target.value));
      show(main);
    }

    return {quantities, values, layers, row, explorer};
  }

  /** Fills the title, the digest and the cautions. */
  function head({title, digest}) {
    Dom.byId('title').textContent = title;
    Dom.fill(Dom.byId('digest'), digest.lines.map(line => [el('dt', line.topic), el('dd', line.text)]));
    Dom.fill(Dom.byId('cautions'), digest.cautions.map(caution => el('p.unknown.caution', caution)));
  }

  return {create, head, known};
})();
