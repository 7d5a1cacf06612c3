/** The map of 1/Q and of its change. */
const Where = (() => {
  const {el, byId} = Dom;
  /** One path alone cannot say where along it the loss lies. */
  const LEAST_RAYS = 2;
  const QUANTITIES = {inverseQChange: 'Change in 1/Q', inverseQ: '1/Q'};
  const slices = Slices.create(byId('slices'));
  let chosen = null;
  let latest = null;

  function resolved(estimate, quantity) {
    return (estimate?.cells ?? [])
      .map((index, i) => ({index, value: estimate[quantity][i], rays: estimate.rays[i], note: Format.count(estimate.rays[i], 'path')}))
      .filter(cell => cell.value != null && cell.rays >= LEAST_RAYS);
  }

  function note(status, quantity, cells) {
    if (Past.timeUs() != null) return 'Earthquakes and the scan\'s region as they were. Only the latest step keeps its cells.';
    if (cells.length === 0) {
      return quantity === 'inverseQ' ? 'No absolute Q yet: it needs events at stations with a response.' : 'No map of change yet: it needs events after the baseline period.';
    }
    const when = `${status.silent ? 'Not current: as' : 'As'} of ${Format.time(status.estimate.timeUs)}. `;
    return when + (quantity === 'inverseQ' ? 'From calibrated stations; it includes site effects.' : 'Damping makes the map understate size: take that from the zones.');
  }

  const outline = (status, {centre, radiusKm}) => ({
    name: status.scan.status.zone, sphere: true, axis: centre, radiusKm, topKm: centre.depthKm - radiusKm, bottomKm: centre.depthKm + radiusKm,
  });

  /** Draws the map through the zone whose evidence is shown, with its paths if the reader chose it. */
  function render(status, zone, withPaths) {
    latest = [status, zone, withPaths];
    const quantity = chosen ?? Object.keys(QUANTITIES).find(name => resolved(status.estimate, name).length > 0) ?? 'inverseQChange';
    const cells = Past.timeUs() == null ? resolved(status.estimate, quantity) : [];
    const region = Past.region(status);
    const values = cells.map(cell => cell.value);
    const untilUs = Past.timeUs() ?? Infinity;
    const sinceUs = (Past.timeUs() ?? status.estimate?.timeUs ?? 0) - status.rules.windowS * 1e6;
    const places = new Map(status.scene.stations.map(station => [station.id, station.location]));
    Dom.fill(byId('quantity'), Object.entries(QUANTITIES).map(([name, label]) =>
      el('button', {value: name, 'aria-pressed': String(name === quantity)}, label)));
    byId('map-note').textContent = note(status, quantity, cells);
    slices.draw({
      scene: {...status.scene, zones: [...status.scene.zones, ...(region ? [outline(status, region)] : [])]},
      focus: zone.zone, cells, label: QUANTITIES[quantity], maskLabel: 'not resolved',
      scale: quantity === 'inverseQ' ? Scales.sequential(values, 0.005) : Scales.diverging(values, status.rules.changeOfInterest),
      events: status.events.filter(event => event.quality === 'good' && event.originUs >= sinceUs && event.originUs <= untilUs).map(event => event.location),
      rays: withPaths ? zone.paths.filter(path => places.has(path.station)).map(path => [path.source, places.get(path.station)]) : [],
    });
  }

  byId('quantity').addEventListener('click', click => {
    chosen = click.target.value ?? chosen;
    render(...latest);
  });

  return {render};
})();
