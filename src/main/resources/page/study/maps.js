/** The maps that every study draws: a row of depth slices for a quantity, and one view with sections to explore. */
const Maps = (() => {
  const {el} = Dom;
  const known = values => values.filter(value => value != null);

  /** Takes a page's {scene, cells, quantities, events} and its rows of maps. The first row sets the frame and the layers. */
  function create(data, maps) {
    const main = maps[0].name;
    const {grid, side} = data.scene;
    const quantities = new Map(data.quantities.map(each => [each.name, each]));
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

    /** A scale ends at the extreme value, or sooner where a few cells would leave the rest pale. */
    function scale({scaledAs, colours, span}) {
      if (colours === 'significance') return Scales.between(span, 0);
      const sorted = known(values(scaledAs)).map(value => (colours === 'range' ? value : Math.abs(value))).toSorted((a, b) => a - b);
      const [low, high] = [0.01, 0.99].map(share => sorted[Math.floor(share * sorted.length)]);
      if (colours === 'range') return Scales.between(low, Math.max(high, low + span));
      const end = [Math.min(sorted.at(-1), 1.5 * high)];
      return colours === 'from_zero' ? Scales.sequential(end, span) : Scales.diverging(end, span, colours === 'red_low');
    }

    /** Each cell's tooltip gives its value in every map but the checkerboards. */
    const told = maps.filter(map => !map.name.startsWith('checker'));
    const notes = data.cells.map((_, i) => told.map(({name}) =>
      values(name)[i] != null && `${quantities.get(name).label} ${Format.digits(values(name)[i])}`));

    function model(map) {
      const own = values(map.name);
      const note = i => notes[i].filter((line, k) => line && told[k] !== map);
      return {
        scene: data.scene, label: quantities.get(map.name).label, scale: scale(map), maskLabel: map.withEvents ? 'no rays' : 'not resolved',
        cells: data.cells.map((index, i) => own[i] != null && {index, value: own[i], note: note(i)}).filter(Boolean),
      };
    }

    /** Appends a row of slices, one for each layer, under its key. */
    function row(parent, map) {
      const withEvents = map.withEvents && data.events.length > 0;
      const only = map.sheets ? map.remarks.map((title, i) => ({title, topKm: i, bottomKm: i + 1})) : layers;
      const shown = {...model(map), frame: frame()};
      const panels = only.map(() => el('div.slice'));
      parent.append(el('div.key', Scales.bar(shown.scale, shown.label), el('span', el('i.masked'), shown.maskLabel),
        el('span', '▲ station'), withEvents && el('span', '• earthquake in the layer')));
      parent.append(el('div.panels', only.map((layer, i) => el('div',
        el('h4', layer.title ?? `${Format.digits(layer.topKm)} to ${Format.digits(layer.bottomKm)} km${map.remarks[layer.index] ?? ''}`), panels[i]))));
      only.forEach((layer, i) => {
        const events = data.events.filter(event => withEvents && event.depthKm >= layer.topKm && event.depthKm < layer.bottomKm);
        Slices.layer(panels[i], {...shown, events}, (layer.topKm + layer.bottomKm) / 2);
      });
    }

    /** Fills `buttons` with a choice of quantities, and `node` with the view of the chosen one. */
    function explorer(buttons, node) {
      const slices = Slices.create(node);
      const names = maps.map(map => map.name).filter(name => !name.endsWith('_input'));
      const show = chosen => {
        Dom.fill(buttons, names.map(name => el('button', {value: name, 'aria-pressed': String(name === chosen)}, quantities.get(name).label)));
        slices.draw({...model(maps.find(map => map.name === chosen)), events: data.events, focus: data.scene.zones[0].name});
      };
      buttons.addEventListener('click', click => click.target.value && show(click.target.value));
      show(main);
    }

    return {row, explorer};
  }

  return {create, known};
})();
