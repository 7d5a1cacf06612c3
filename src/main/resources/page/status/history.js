/** Charts in data time: a zone's change with its error and states, and the earthquakes' depths. */
const History = (() => {
  const {colour, axis} = Charts;
  const ms = timeUs => timeUs / 1000;
  const timeAxis = (width, more) => axis('', {
    type: 'time', splitLine: {show: false}, splitNumber: Math.round(width / 130),
    axisLabel: {formatter: {year: '{yyyy}', month: '{MMM}', day: '{d} {MMM}', hour: '{HH}:{mm}'}, padding: [0, 6]}, ...more,
  });

  /** Returns the runs of steps in which a zone was not normal. A state holds until the next step. */
  function runs(samples, startUs) {
    const found = [];
    samples.forEach((sample, i) => {
      if (found.length > 0) found.at(-1).to = ms(sample.timeUs);
      const kind = sample.reason === 'building_baseline' ? 'baseline' : sample.state;
      if (found.at(-1)?.kind !== kind) found.push({kind, from: ms(i === 0 ? startUs : sample.timeUs)});
      found.at(-1).to = ms(sample.timeUs);
    });
    const whole = found.at(-1).to - found[0].from;
    return found.filter(run => run.kind !== 'normal').map(run => ({
      ...run, fill: colour(run.kind === 'baseline' ? 'soft' : run.kind), label: run.to - run.from > whole / 7 && run.kind,
    }));
  }

  /** Returns one range for every zone, so that they compare. An estimate from hardly any data must not flatten the rest. */
  function range(status) {
    const interest = status.rules.changeOfInterest;
    const known = status.history.flatMap(track => track.samples).filter(sample => sample.sigma != null);
    const typical = known.map(sample => sample.sigma).sort((a, b) => a - b)[known.length >> 1];
    const telling = known.filter(sample => sample.sigma <= Math.max(interest / 2, 1.5 * typical));
    return [-1, 1].map(sign => {
      const reach = telling.reduce((most, each) => Math.max(most, sign * each.change + 2 * each.sigma), interest);
      return sign * Math.ceil(reach / interest) * interest;
    });
  }

  function zone(node, samples, status) {
    const startUs = Math.min(samples[0].timeUs, status.progress?.startUs ?? Infinity);
    const points = value => samples.map(sample => [ms(sample.timeUs), value(sample)]);
    const threshold = sign => points(sample => (sample.detectable == null ? null : sign * sample.detectable));
    const [min, max] = range(status);
    Charts.draw(node, width => ({
      grid: {left: 52, right: 14, top: 26, bottom: 22},
      legend: Charts.legend({'change in 1/Q': 'solid', '± 2σ': 'rect', 'detectable': 'dashed'}),
      xAxis: timeAxis(width, {min: ms(startUs), max: ms(samples.at(-1).timeUs)}),
      yAxis: axis('', {min, max, splitNumber: 4, axisLabel: {formatter: value => Format.digits(value)}}),
      tooltip: Charts.tooltip(items => {
        const sample = samples[items[0].dataIndex];
        return [Format.time(sample.timeUs), `${sample.state}: ${Format.words(sample.reason)}`,
          'change ' + Format.estimate(sample.change, sample.sigma), 'detectable ' + Format.digits(sample.detectable, 2)];
      }, 'axis'),
      series: [
        {...Charts.line('change in 1/Q', points(sample => sample.change), colour('ink'), {width: 2}), showSymbol: samples.length < 40, symbol: 'circle'},
        ...Charts.band('± 2σ', samples.map(({timeUs, change, sigma}) =>
          (change == null || sigma == null ? [ms(timeUs), null, null] : [ms(timeUs), change - 2 * sigma, change + 2 * sigma])), colour('soft'), 0.3),
        ...[1, -1].map(sign => Charts.line('detectable', threshold(sign), colour('soft'), {type: 'dashed', width: 1})),
        Charts.ranges(runs(samples, startUs), {position: 'insideBottom'}),
        ...cursor(min, max),
      ],
    }));
  }

  const cursor = (low, high) => (Past.timeUs() == null ? []
    : [{...Charts.line('', [low, high].map(value => [ms(Past.timeUs()), value]), colour('link'), {width: 2}), silent: true}]);

  /** The scan's best region differs from step to step, so its history is that of its score. */
  function scan(node, samples, status) {
    const startUs = Math.min(samples[0].timeUs, status.progress?.startUs ?? Infinity);
    const threshold = status.scan.status.score.threshold;
    const max = Math.ceil(1.2 * Math.max(threshold ?? 0, ...samples.map(sample => sample.score ?? 0)));
    Charts.draw(node, width => ({
      grid: {left: 52, right: 14, top: 26, bottom: 22},
      legend: Charts.legend({'highest score': 'solid', 'alarm': 'dashed'}),
      xAxis: timeAxis(width, {min: ms(startUs), max: ms(samples.at(-1).timeUs)}),
      yAxis: axis('', {min: 0, max, splitNumber: 4}),
      tooltip: Charts.tooltip(items => {
        const sample = samples[items[0].dataIndex];
        return [Format.time(sample.timeUs), `${sample.state}: ${Format.words(sample.reason)}`, 'score ' + Format.fixed(sample.score, 1)];
      }, 'axis'),
      series: [
        Charts.line('highest score', samples.map(sample => [ms(sample.timeUs), sample.score]), colour('ink'), {width: 2}),
        Charts.line('alarm', samples.map(sample => [ms(sample.timeUs), threshold]), colour('soft'), {type: 'dashed', width: 1}),
        Charts.ranges(runs(samples, startUs), {position: 'insideBottom'}),
        ...cursor(0, max),
      ],
    }));
  }

  function events(node, status) {
    const kinds = [
      ['volcano-tectonic or unclassified', 'circle', 'normal', event => event.quality === 'good' && !resonant(event)],
      ['hybrid or low-frequency', 'diamond', 'anomalous', event => event.quality === 'good' && resonant(event)],
      ['poorly located or distant', 'emptyCircle', 'soft', event => event.quality !== 'good'],
    ];
    const resonant = event => event.kind === 'hybrid' || event.kind === 'low_frequency';
    Charts.draw(node, width => ({
      grid: {left: 44, right: 14, top: width < 560 ? 44 : 26, bottom: 22},
      legend: Charts.legend(Object.fromEntries(kinds)),
      xAxis: timeAxis(width, {boundaryGap: ['2%', '2%']}),
      yAxis: axis('km below sea level', {inverse: true, scale: true, nameGap: 30}),
      tooltip: Charts.tooltip(item => [item.data.id, `${Format.count(item.data.accepted, 'path')} accepted`]),
      series: kinds.map(([name, symbol, tone, belongs]) => ({
        type: 'scatter', name, symbol, symbolSize: 6, progressive: 0, itemStyle: {color: colour(tone), opacity: 0.7},
        data: status.events.filter(belongs).map(event => ({value: [ms(event.originUs), event.location.depthKm], id: event.id, accepted: event.accepted})),
      })),
    }));
  }

  return {zone, scan, events};
})();
