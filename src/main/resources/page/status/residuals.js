/** Each path's residual before and after an onset, against its time in the zone. A change in the rock lies on a line. */
const Residuals = (() => {
  const {colour, axis} = Charts;

  function draw(node, zone) {
    const longest = Math.max(...zone.paths.map(path => path.secondsInZone));
    const points = (name, value, sigma, symbol, tone) => ({
      type: 'scatter', name, symbol, symbolSize: 8, z: 4, itemStyle: {color: colour(tone), opacity: 0.9},
      data: zone.paths.filter(path => path[value] != null).map(path => ({
        value: [path.secondsInZone, 1000 * path[value]], lines: [path.station, `${name}: ${Format.ms(path[value], path[sigma])}`],
      })),
    });
    const links = zone.paths.filter(path => path.beforeS != null).map(path => ({
      ...Charts.line('', [path.beforeS, path.changeS].map(seconds => [path.secondsInZone, 1000 * seconds]), colour('line'), {width: 1}), silent: true,
    }));
    Charts.draw(node, () => ({
      grid: {left: 52, right: 14, top: 26, bottom: 38},
      legend: Charts.legend({'before the onset': 'emptyCircle', 'since': 'circle', 'estimated change': 'dashed'}),
      xAxis: axis('seconds of the ray inside', {min: 0}),
      yAxis: axis('t* less expected, ms', {nameGap: 34}),
      tooltip: Charts.tooltip(item => item.data.lines),
      series: [
        points('before the onset', 'beforeS', 'beforeSigmaS', 'emptyCircle', 'soft'),
        points('since', 'changeS', 'sigmaS', 'circle', 'anomalous'),
        {...Charts.line('estimated change', [[0, 0], [longest, 1000 * longest * zone.change]], colour('ink'), {type: 'dashed'}), silent: true},
        ...links,
      ],
    }));
  }

  return {draw};
})();
