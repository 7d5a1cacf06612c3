/** Draws a report once, or follows a live monitor. A page that has lost its monitor says so, and shows no all-clear. */
(() => {
  const {byId} = Dom;
  const POLL_MS = 5000;
  const PATIENCE_MS = 15000;
  const BEHIND_S = 3600;
  const report = Dom.data();
  let status = null;
  let drawn = '';
  let heardAt = null;

  async function get(path) {
    const response = await fetch(path, {signal: AbortSignal.timeout(PATIENCE_MS)});
    if (!response.ok) throw new Error(`${path}: ${response.status}`);
    return response.json();
  }

  const load = async id => (report
    ? report.evidence.find(measurement => measurement.event.id === id)
    : get('api/event.json?id=' + encodeURIComponent(id)));

  function clock() {
    const throughUs = status.progress?.throughUs;
    const behindS = throughUs == null || report || status.notice ? 0 : (Date.now() - throughUs / 1000) / 1000;
    byId('behind').hidden = behindS < BEHIND_S;
    byId('behind').textContent = `Not the present: the latest data here are ${Format.span(behindS)} old.`;
    byId('clock').textContent = [
      report && 'Replay',
      throughUs == null ? 'No data yet' : `Data to ${Format.time(throughUs)}`,
      status.estimate && `Estimate at ${Format.time(status.estimate.timeUs)} over ${Format.span(status.rules.windowS)}`,
    ].filter(Boolean).join(' · ');
  }

  /** Redraws only what has changed, so that a tooltip does not vanish whenever data time ticks. */
  async function render() {
    clock();
    const route = Route.read();
    const content = JSON.stringify([route, Past.timeUs(), {...status, progress: null, sensors: status.sensors.map(sensor => sensor.clipped)}]);
    if (content === drawn) return;
    drawn = content;
    document.querySelector('main').hidden = false;
    byId('volcano').textContent = status.volcano;
    byId('notice').textContent = status.notice;
    byId('notice').hidden = !status.notice;
    const zone = Evidence.subject(status, route);
    Past.render(status);
    Zones.render(status);
    Suspects.render(status);
    Where.render(status, zone, route.zone != null && !zone.past);
    Families.render(status);
    Stations.render(status, route);
    await Evidence.render(status, zone, route, load);
  }

  const scroll = () => byId(Route.read().show)?.scrollIntoView();

  /** Returns the last status as it may still be believed: its alarms open, and nothing else known. */
  function outOfTouch(last) {
    const reason = {name: 'no_contact', state: 'unknown', meaning: `This page has not heard from the monitor since ${Format.time(1000 * heardAt, true)}`};
    const blind = zone => ({
      zone: zone.zone, reason, unresolved: zone.unresolved || zone.reason.state === 'anomalous', stations: [], opinions: [], paths: [], score: {},
    });
    return {
      ...last, silent: true, indicators: [], zones: last.zones.map(blind), scan: {status: blind(last.scan.status)},
      stations: last.stations.map(station => ({station: station.station, reason})),
    };
  }

  async function poll() {
    const first = status == null;
    try {
      status = await get('api/status.json');
      heardAt = Date.now();
    } catch {
      status &&= outOfTouch(status);
    }
    setTimeout(poll, POLL_MS);
    if (status) await render();
    if (first) scroll();
  }

  Past.onChange(render);
  addEventListener('hashchange', () => status && render().then(scroll));
  // A phone that wakes up must not show what was true when it fell asleep.
  document.addEventListener('visibilitychange', () => {
    if (!report && status && Date.now() - heardAt > PATIENCE_MS) {
      status = outOfTouch(status);
      render();
    }
  });
  byId('links').hidden = report != null;
  if (report) {
    status = report.status;
    render().then(scroll);
  } else {
    poll();
  }
})();
