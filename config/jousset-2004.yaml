# A model for `qwatch waves`: the conduit of Jousset, Neuberg and Jolly (2004, section 4.1 and figure 7).
# Theirs is a grid of 10 x 3 km at 2 m; these edges absorb well enough to lie closer.
grid: {width-m: 2400, depth-m: 1300, spacing-m: 5}
duration-s: 12
band: {low-hz: 2, high-hz: 25}
rock: {vp-m-s: 3000, vs-m-s: 1732, density-kg-m3: 2500, qp: 200, qs: 100}
bodies:
  # Magma, 30 m wide and 600 m long. Try --set 'bodies.0.z-m=[100, 1100]' or --set bodies.0.qp=10.
  - {x-m: [590, 620], z-m: [100, 700], vp-m-s: 1000, vs-m-s: 0, density-kg-m3: 2270, qp: 50}
# A source of up to 10 Hz looks like a low-frequency event. With peak-hz: 10 the single wavelets stand apart.
source: {x-m: 605, z-m: 450, kind: explosion, peak-hz: 4}
receivers:
  - {name: NEAR, x-m: 705}
  - {name: FAR, x-m: 2105}
