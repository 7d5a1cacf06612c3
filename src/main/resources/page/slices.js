/**
 * A depth slice and two sections through any model on the grid, with stations, zones, events and rays.
 *
 *   const slices = Slices.create(node);
 *   slices.draw({scene, label, scale, maskLabel, cells: [{index, value, note}], events: [location], rays: [[from, to]]});
 *
 * Only the cells that are given are painted, so leaving one out masks it. A click on the slice moves the sections.
 * With `focus`, the name of a zone, the view opens close up and through that zone.
 */
const Slices = (() => {
  const {el} = Dom;
  const MARGIN = {left: 44, right: 10, top: 18, bottom: 38};
  const TITLES = {eastKm: 'km east', northKm: 'km north', depthKm: 'km below sea level'};

  /** Returns the cell's extent along each coordinate. */
  function box({grid, side}, index) {
    const layer = Math.floor(index / side ** 2);
    const across = n => [(n - side / 2) * grid.cellKm, (n + 1 - side / 2) * grid.cellKm];
    return {
      eastKm: across(index % side),
      northKm: across(Math.floor(index / side) % side),
      depthKm: [grid.layerTopsKm[layer], grid.layerTopsKm[layer + 1] ?? grid.bottomKm],
    };
  }

  const holds = ([from, to], value) => value >= from && value < to;
  const middle = ([from, to]) => (from + to) / 2;

  /** Returns the part to show: the whole grid, or a square around the zones. */
  function extent({grid, side, stations, zones}, whole) {
    const edge = side * grid.cellKm / 2;
    const top = Math.min(grid.layerTopsKm[0], ...stations.map(({location}) => location.depthKm),
      ...(grid.surface?.elevationsM.flat().filter(Number.isFinite).map(metres => -metres / 1000) ?? []));
    const bounds = name => [
      Math.min(...zones.map(zone => zone.axis[name] - 3 * zone.radiusKm)), Math.max(...zones.map(zone => zone.axis[name] + 3 * zone.radiusKm))];
    const [east, north] = [bounds('eastKm'), bounds('northKm')];
    const half = whole ? edge : Math.min(edge, Math.max(east[1] - east[0], north[1] - north[0]) / 2);
    const around = range => [-half, half].map(end => end + Math.max(half - edge, Math.min(edge - half, middle(range))));
    const bottom = whole ? grid.bottomKm : Math.min(grid.bottomKm, Math.max(...zones.map(zone => zone.bottomKm + 3 * zone.radiusKm)));
    return {eastKm: around(east), northKm: around(north), depthKm: [top, bottom]};
  }

  function hatching() {
    const tile = el('canvas', {width: 8, height: 8});
    const pen = tile.getContext('2d');
    pen.fillStyle = Charts.colour('mask');
    pen.fillRect(0, 0, 8, 8);
    pen.strokeStyle = Charts.colour('hatch');
    pen.moveTo(0, 8);
    pen.lineTo(8, 0);
    pen.stroke();
    return {image: tile, repeat: 'repeat'};
  }

  /** Lights the ground from the north-west. It lies under the cells, whose colours must stay those of the scale. */
  function relief({halfWidthKm, elevationsM: rows}) {
    const side = rows.length;
    const stepM = 2000 * halfWidthKm / (side - 1);
    const at = (row, column) => rows[Math.max(0, Math.min(side - 1, row))][Math.max(0, Math.min(side - 1, column))] ?? NaN;
    const picture = el('canvas', {width: side, height: side});
    const pen = picture.getContext('2d');
    rows.forEach((line, row) => line.forEach((_, column) => {
      const lit = (at(row, column + 1) - at(row, column - 1) - at(row + 1, column) + at(row - 1, column)) / (2 * Math.SQRT2 * stepM) || 0;
      pen.fillStyle = `rgba(${lit > 0 ? '255,255,255' : '0,0,0'},${0.4 * Math.tanh(2 * Math.abs(lit))})`;
      pen.fillRect(column, side - 1 - row, 1, 1);
    }));
    return {
      type: 'custom', clip: true, silent: true, z: 0.5, data: [[0, 0]],
      renderItem: (_, api) => {
        const edge = halfWidthKm + stepM / 2000;
        const [[left, top], [right, bottom]] = [api.coord([-edge, edge]), api.coord([edge, -edge])];
        return {type: 'image', style: {image: picture, x: left, y: top, width: right - left, height: bottom - top}};
      },
    };
  }

  /** Draws the ground along a section, and clears the air above it. */
  function profile({halfWidthKm, elevationsM: rows}, x, at) {
    const last = rows.length - 1;
    const across = Math.max(0, Math.min(last, Math.round((at / halfWidthKm + 1) / 2 * last)));
    const points = rows.map((_, along) => {
      const metres = x === 'eastKm' ? rows[across][along] : rows[along][across];
      return [halfWidthKm * (2 * along / last - 1), metres == null ? null : -metres / 1000];
    });
    return {
      ...Charts.line('', points, Charts.colour('map-ink'), {width: 1.5}), silent: true, z: 1.5,
      areaStyle: {origin: 'start', color: Charts.colour('card'), opacity: 1},
    };
  }

  function cellSeries(model, cells, x, y) {
    return {
      type: 'custom', clip: true, progressive: 0, z: 1,
      data: cells.map(cell => ({
        value: [middle(cell.box[x]), middle(cell.box[y])],
        lines: [`${model.label} ${Format.digits(cell.value, 2)}`].concat(cell.note),
      })),
      renderItem: (item, api) => {
        const cell = cells[item.dataIndex];
        const [a, b] = [0, 1].map(end => api.coord([cell.box[x][end], cell.box[y][end]]).map(Math.round));
        return {
          type: 'rect', style: {fill: model.scale.colour(cell.value)},
          shape: {x: a[0], y: Math.min(a[1], b[1]), width: b[0] - a[0], height: Math.abs(b[1] - a[1])},
        };
      },
    };
  }

  /** Outlines a zone, or the scan's sphere: solid where the plane cuts it, dotted where it lies off the plane. */
  function zoneSeries(zone, x, y, z, at) {
    const {axis, radiusKm: radius, topKm, bottomKm} = zone;
    const onMap = z === 'depthKm';
    const off = Math.abs(at - axis[z]);
    const cut = onMap ? holds([topKm, bottomKm], at) : off < radius;
    const half = cut && !onMap ? Math.sqrt(radius ** 2 - off ** 2) : radius;
    const outline = onMap || zone.sphere
      ? Array.from({length: 65}, (_, i) => [axis[x] + half * Math.sin(i * Math.PI / 32), axis[y] - half * Math.cos(i * Math.PI / 32)])
      : [[0, bottomKm], [1, bottomKm], [1, topKm], [-1, topKm], [-1, bottomKm], [0, bottomKm]].map(([end, depth]) => [axis[x] + end * half, depth]);
    const name = {
      type: 'scatter', silent: true, symbolSize: 0.1, z: 6, itemStyle: {opacity: 1}, data: onMap || cut ? [outline[0]] : [],
      label: {...tag(() => zone.name), position: 'bottom', fontWeight: 'bold', fontSize: 11},
    };
    return [{...Charts.line('', outline, Charts.colour('map-ink'), {type: cut ? 'solid' : 'dotted', width: zone.sphere ? 3 : 1.5}), silent: true, z: 3}, name];
  }

  const tag = text => ({
    show: true, formatter: text, fontSize: 10, color: Charts.colour('map-ink'), textBorderColor: Charts.colour('mask'), textBorderWidth: 2,
  });

  function marks(model, x, y, named) {
    const ink = Charts.colour('map-ink');
    const flat = place => [place[x], place[y]];
    return [
      {
        type: 'scatter', silent: true, z: 2, symbolSize: 3.5, progressive: 0,
        itemStyle: {color: ink, opacity: 0.5}, data: (model.events ?? []).map(flat),
      },
      {
        type: 'scatter', z: 5, symbol: 'triangle', symbolSize: named ? 11 : 8, labelLayout: {hideOverlap: true},
        itemStyle: {color: ink, opacity: 1, borderColor: '#fff', borderWidth: 1},
        label: {...tag(item => item.data.lines[0].replace(/^.*\./, '')), show: named, position: 'top', distance: 2},
        data: model.scene.stations.map(station => ({value: flat(station.location), lines: [station.id]})),
      },
      ...(model.rays ?? []).map(ray => ({...Charts.line('', ray.map(flat), ink, {width: 1, opacity: 0.45}), silent: true, z: 2})),
    ];
  }

  /** Returns the chart of the plane through the cursor that x and y span. */
  function plane(model, cursor, x, y, z) {
    const shown = {...extent(model.scene, cursor.whole), ...model.frame};
    const onMap = z === 'depthKm';
    const {surface} = model.scene.grid;
    const axis = (name, more) => Charts.axis(TITLES[name], {
      min: shown[name][0], max: shown[name][1], splitLine: {show: false},
      axisLabel: {showMinLabel: false, showMaxLabel: false}, ...more,
    });
    const guide = points => ({...Charts.line('', points, Charts.colour('map-ink'), {width: 1, type: 'dashed', opacity: 0.4}), silent: true, z: 2});
    return (width, height) => {
      const square = Math.min(width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom);
      const area = onMap ? {left: MARGIN.left, top: MARGIN.top, width: square, height: square} : MARGIN;
      return {
        grid: {...area, show: true, z: 0, borderColor: Charts.colour('line'), backgroundColor: hatching()},
        xAxis: axis(x),
        yAxis: axis(y, {inverse: !onMap, nameGap: 28}),
        tooltip: Charts.tooltip(item => item.data.lines),
        series: [
          cellSeries(model, model.cells.filter(cell => holds(cell.box[z], cursor[z])), x, y),
          ...(surface ? [onMap ? relief(surface) : profile(surface, x, cursor[z])] : []),
          ...model.scene.zones.flatMap(zone => zoneSeries(zone, x, y, z, cursor[z])),
          ...marks(model, x, y, onMap && !cursor.alone),
          ...(cursor.alone ? [] : [guide(shown[x].map(end => [end, cursor[y]]))]),
          ...(onMap && !cursor.alone ? [guide(shown[y].map(end => [cursor[x], end]))] : []),
        ],
      };
    };
  }

  const boxed = model => ({...model, cells: model.cells.map(cell => ({...cell, box: box(model.scene, cell.index)}))});

  /** Draws one depth slice alone, for a figure. The model's `frame` may give its ranges of eastKm and northKm. */
  function layer(node, model, depthKm) {
    Charts.draw(node, plane(boxed(model), {depthKm, whole: true, alone: true}, 'eastKm', 'northKm', 'depthKm'));
  }

  function create(root) {
    const layers = el('span.switch', {role: 'group', 'aria-label': 'Depth of the slice'});
    const zoom = el('button', 'Whole grid');
    const key = el('div.key');
    const [map, west, south] = [el('div.slice'), el('div.section'), el('div.section')];
    const captions = [el('h4'), el('h4'), el('h4')];
    root.append(el('div.controls', 'Slice, km below sea level', layers, zoom),
      el('div.planes', el('div', captions[0], map), el('div', captions[1], west, captions[2], south)), key);
    let model = null;
    let chosen = {};
    const layerDepths = () => model.scene.grid.layerTopsKm.map((_, layer) => box(model.scene, layer * model.scene.side ** 2).depthKm);

    /** Until the reader chooses, the planes go through the middle of the zone in focus, or its best layer if that one is blank. */
    function cursor() {
      const {grid, zones} = model.scene;
      const zone = zones.find(each => each.name === model.focus) ?? zones[0];
      const middleKm = Math.max(grid.layerTopsKm[0], Math.min(grid.bottomKm - 1e-6, middle([zone.topKm, zone.bottomKm])));
      const painted = km => model.cells.filter(cell => holds(cell.box.depthKm, km)).length;
      const depthKm = painted(middleKm) > 0 ? middleKm : layerDepths()
        .filter(([top, bottom]) => top < zone.bottomKm && bottom > zone.topKm).map(middle)
        .reduce((best, km) => painted(km) > painted(best) ? km : best, middleKm);
      return {...zone.axis, depthKm, whole: model.focus == null, ...chosen};
    }

    function paint() {
      const at = cursor();
      const depths = layerDepths();
      const range = depth => depth.map(km => Format.digits(km)).join(' to ');
      Dom.fill(layers, depths.map(depth => el('button', {value: middle(depth), 'aria-pressed': String(holds(depth, at.depthKm))}, range(depth))));
      zoom.setAttribute('aria-pressed', at.whole);
      captions[0].textContent = `From above, ${range(depths.find(depth => holds(depth, at.depthKm)))} km. Click to move the sections`;
      captions[1].textContent = `West to east, at ${Format.fixed(at.northKm, 1)} km north`;
      captions[2].textContent = `South to north, at ${Format.fixed(at.eastKm, 1)} km east`;
      Charts.draw(map, plane(model, at, 'eastKm', 'northKm', 'depthKm'));
      Charts.draw(west, plane(model, at, 'eastKm', 'depthKm', 'northKm'));
      Charts.draw(south, plane(model, at, 'northKm', 'depthKm', 'eastKm'));
      Dom.fill(key, model.cells.length > 0 && Scales.bar(model.scale, model.label), el('span', el('i.masked'), model.maskLabel),
        el('span', '▲ station'), el('span', '• earthquake, at any distance from the plane'), model.rays?.length > 0 && el('span', '╱ path, drawn straight'));
    }

    function choose(change) {
      chosen = {...chosen, ...change};
      paint();
    }

    layers.addEventListener('click', click => click.target.value && choose({depthKm: Number(click.target.value)}));
    zoom.addEventListener('click', () => choose({whole: !cursor().whole}));
    map.addEventListener('click', click => {
      const chart = echarts.getInstanceByDom(map);
      const pixel = [click.offsetX, click.offsetY];
      if (chart?.containPixel('grid', pixel)) {
        const [eastKm, northKm] = chart.convertFromPixel('grid', pixel);
        choose({eastKm, northKm});
      }
    });

    return {
      draw(next) {
        if (next.focus !== model?.focus) chosen = {};
        model = boxed(next);
        paint();
      },
    };
  }

  return {create, layer};
})();
