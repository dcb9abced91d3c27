# The made-up job shop's parts; job-shop.yaml includes it.
time_unit: min

parts:
  # A prismatic housing of 14 features and 20 operations. The bearing seats must be bored in one clamping.
  housing:
    family: aluminium
    clampings:
      raw: {fixture: vise, directions: [-z]}
      top: {fixture: vise, directions: [+z], after: base-finish}
      front: {fixture: vise, directions: [+x], after: base-finish}
      back: {fixture: vise, directions: [-x], after: base-finish}
      left: {fixture: vise, directions: [+y], after: base-finish}
      tower: {fixture: tombstone, directions: [+z, +x, -x], machines: four-axis, after: base-finish, pieces_per_load: 4}
      all-round: {fixture: centring-vise, directions: [+z, +x, -x, +y], machines: five-axis, after: base-finish}
    operations:
      base-rough: {feature: base, stage: rough, machines: &mills [three-axis, four-axis, five-axis], directions: -z, tools: face-mill, time: 2.5}
      base-finish: {feature: base, stage: finish, machines: *mills, directions: -z, tools: face-mill, time: 1.5}
      dowel-drill: {feature: dowel-holes, stage: rough, machines: *mills, directions: -z, tools: drill-11, time: 0.8, after: base-finish}
      dowel-ream: {feature: dowel-holes, stage: finish, machines: *mills, directions: -z, tools: reamer-12, time: 0.7}
      bolt-holes: {feature: bolt-holes, machines: *mills, directions: [-z, +z], tools: drill-11, time: 1.6, after: base-rough}
      top-face: {feature: top-face, machines: *mills, directions: +z, tools: face-mill, time: 2.5}
      cavity-rough: {feature: cavity, stage: rough, machines: {three-axis: 9, four-axis: 8, five-axis: 7.5}, directions: +z, tools: end-mill-16, after: top-face}
      cavity-finish: {feature: cavity, stage: finish, machines: *mills, directions: +z, tools: [end-mill-16, end-mill-8], any_tool: true, time: 4}
      seal-groove: {feature: seal-groove, machines: *mills, directions: +z, tools: end-mill-8, time: 2, after: top-face}
      lid-drill: {feature: lid-threads, stage: rough, machines: *mills, directions: +z, tools: drill-6.8, time: 1.5, after: top-face}
      lid-tap: {feature: lid-threads, stage: finish, machines: *mills, directions: +z, tools: tap-m8, time: 1.5}
      front-face: {feature: front-face, machines: *mills, directions: +x, tools: face-mill, time: 1.5}
      front-seat-rough: {feature: front-seat, stage: rough, machines: *mills, directions: +x, tools: end-mill-16, time: 2.5, after: [front-face, cavity-rough]}
      front-seat-bore: {feature: front-seat, stage: finish, machines: *mills, directions: +x, tools: boring-head, time: 2, scrap: 1%}
      back-seat-rough: {feature: back-seat, stage: rough, machines: *mills, directions: [-x, +x], tools: end-mill-16, time: 2.5, after: cavity-rough}
      back-seat-bore: {feature: back-seat, stage: finish, machines: *mills, directions: [-x, +x], tools: boring-head, time: 2}
      back-face: {feature: back-face, machines: *mills, directions: [-x, +z], tools: [face-mill, end-mill-16], any_tool: true, time: 1.5}
      side-pad: {feature: side-pad, machines: *mills, directions: [+y, +z], tools: end-mill-16, time: 1.2}
      oil-port: {feature: oil-port, machines: *mills, directions: +y, tools: drill-11, time: 0.9, after: side-pad}
      rim-chamfer: {feature: rim, machines: *mills, directions: +z, tools: chamfer-mill, time: 1, after: cavity-finish}
    same_setup: [[front-seat-bore, back-seat-bore]]

  bracket:
    family: steel
    clampings:
      flat: {fixture: vise, directions: [+z], pieces_per_load: 2}
      on-edge: {fixture: vise, directions: [+x], pieces_per_load: 2}
      swivel: {fixture: centring-vise, directions: [+z, +x], machines: five-axis}
    operations:
      cut-off: {machines: saw, time: 1}
      face: {machines: *mills, directions: +z, tools: face-mill, time: 2, after: cut-off}
      contour: {machines: {three-axis: 4.5, four-axis: 4.5, five-axis: 4}, directions: +z, tools: end-mill-16, after: face}
      slot: {machines: *mills, directions: +x, tools: end-mill-8, time: 2.5, after: contour}
      holes: {machines: *mills, directions: +x, tools: drill-11, time: 1, after: contour}

  manifold:
    family: aluminium
    clampings:
      top: {fixture: vise, directions: [+z]}
      left: {fixture: vise, directions: [+x]}
      right: {fixture: vise, directions: [-x]}
      tower: {fixture: tombstone, directions: [+z, +x, -x], machines: [four-axis, five-axis], pieces_per_load: 4}
    operations:
      cut-off: {machines: saw, time: 1.5}
      valve-face: {machines: *mills, directions: +z, tools: face-mill, time: 3, after: cut-off}
      port-drill: {feature: ports, stage: rough, machines: *mills, directions: +z, tools: drill-6.8, time: 4, after: valve-face}
      port-tap: {feature: ports, stage: finish, machines: *mills, directions: +z, tools: tap-m8, time: 3}
      inlet: {machines: *mills, directions: +x, tools: drill-11, time: 5, after: cut-off}
      outlet: {machines: *mills, directions: -x, tools: drill-11, time: 5, after: cut-off}
      gallery: {machines: *mills, directions: [+x, -x], tools: drill-6.8, time: {distribution: normal, mean: 4, sd: 0.5}, after: cut-off}

  cover:
    family: aluminium
    clampings:
      inside: {fixture: vise, directions: [-z], pieces_per_load: 2}
      outside: {fixture: vise, directions: [+z], after: seal-face, pieces_per_load: 2}
      edge: {fixture: vise, directions: [+y], after: seal-face}
      swivel: {fixture: centring-vise, directions: [+z, +y], machines: five-axis, after: seal-face}
    operations:
      seal-face: {machines: *mills, directions: -z, tools: face-mill, time: 2}
      recess: {machines: *mills, directions: -z, tools: end-mill-16, time: 3, after: seal-face}
      screw-holes: {machines: *mills, directions: [-z, +z], tools: drill-6.8, time: 1.5}
      ribs: {machines: *mills, directions: +z, tools: end-mill-8, time: 6}
      vent: {machines: *mills, directions: +y, tools: drill-6.8, time: 1}

  flange:
    family: steel
    clampings:
      first-side: {fixture: chuck, directions: [+z], machines: lathe, before: turn-back}
      second-side: {fixture: chuck, directions: [-z], machines: lathe, after: turn-front}
      flat: {fixture: vise, directions: [+z], machines: *mills, after: turn-back}
    operations:
      cut-off: {machines: saw, time: 1.5}
      turn-front: {machines: lathe, directions: +z, tools: turning-tool, time: 3, after: cut-off}
      turn-back: {machines: lathe, directions: -z, tools: turning-tool, time: 2}
      bolt-circle: {machines: *mills, directions: +z, tools: drill-11, time: 3, after: turn-back}
      centre-bore: {machines: lathe, directions: [+z, -z], tools: turning-tool, time: 1.5, after: turn-front}
      centre-mill: {machines: *mills, directions: +z, tools: end-mill-16, time: 4, after: turn-back}
    one_of: [[centre-bore, centre-mill]]

  shaft:
    family: steel
    routing:
      - {name: cut-off, machines: saw, time: 1}
      - {name: turn, machines: lathe, fixture: chuck, tools: turning-tool, time: 5, scrap: 2%}
      - {name: keyway, machines: {three-axis: 3, four-axis: 3}, fixture: vise, tools: end-mill-8}
      - {name: harden, machines: hardening, lot_time: {distribution: uniform, min: 1d, max: 2d}}
