# The settings of Rodd (2016, sections 4.3.2 and 4.3.3), for comparing with her study.
# Use them with `include: [path/to/rodd-2016.yaml]`. They accept far fewer paths than the defaults.
measure:
  window-s: 1
  min-window-s: 1           # a path whose S follows too closely is dropped; the window never shrinks
  min-snr: 2.5
  low-hz: 2
  high-hz: 15
  fixed-band: true          # the signal must stand clear throughout 2-15 Hz
  sharpness: 2
  falloff: 2
  alpha: -0.2
  corner: iterative         # each path's fc is held within the event's mean ± σ until they agree
  taper-correction: false
  # She gives neither the tapers' time-bandwidth product nor where the window starts, so those keep their defaults.
