# The made-up job shop's machines, people and tooling; job-shop.yaml includes it.
calendars:
  early:
    shifts: [{days: mon-fri, from: "06:00", to: "14:00"}]
  late:
    shifts: [{days: mon-fri, from: "14:00", to: "22:00"}]
  two-shifts:
    shifts: [{days: mon-fri, from: "06:00", to: "22:00"}]

crews:
  setters: {count: 2, calendar: early}
  early-operators: {count: 3, calendar: early}
  late-operators: {count: 2, calendar: late}

machines:
  saw:
    calendar: early
    crew: early-operators
    attended: true
    setup_time: 10min
    load_time: 20s
    hourly_rate: 35
  lathe:
    calendar: early
    crew: early-operators
    setup_crew: setters
    setup_time: 40min
    load_time: 40s
    tool_change_time: 3s
    changeovers: {aluminium: {steel: 15min}, steel: {aluminium: 25min}}
    hourly_rate: 70
  three-axis: &mill
    count: 2
    calendar: two-shifts
    crew: [early-operators, late-operators]
    setup_crew: [setters, late-operators]
    setup_time: {distribution: triangular, min: 20min, mode: 30min, max: 50min}
    load_time: 1min
    tool_change_time: 6s
    magazine: 20
    failures: {between: {distribution: exponential, mean: 150h}, repair: {distribution: lognormal, mean: 2h, sd: 1h}}
    hourly_rate: 65
  four-axis:
    <<: *mill
    count: 1
    setup_time: {distribution: triangular, min: 30min, mode: 45min, max: 75min}
    magazine: 40
    maintenance: [{from: 2027-01-11 06:00, to: 2027-01-11 10:00}]
    hourly_rate: 90
  five-axis:
    <<: *mill
    count: 1
    setup_time: {distribution: triangular, min: 40min, mode: 55min, max: 90min}
    magazine: 30
    failures: {between: {distribution: exponential, mean: 60h}, repair: {distribution: lognormal, mean: 3h, sd: 2h}}
    hourly_rate: 130
  hardening: {count: unlimited}

fixtures:
  vise: {count: 3, setup_time: 10min, load_time: 20s}
  tombstone: {count: 1, setup_time: 35min, load_time: 45s}
  centring-vise: {count: 1, setup_time: 15min, load_time: 30s}
  chuck: {count: 1, setup_time: 10min}

tools:
  face-mill: {life: 4h, replace_time: 6min, price: 48}
  end-mill-16: {life: 3h, replace_time: 4min, price: 85}
  end-mill-8: {life: 2h, replace_time: 4min, price: 42}
  drill-6.8: {life: 90min, replace_time: 3min, price: 24}
  drill-11: {life: 90min, replace_time: 3min, price: 36}
  tap-m8: {life: 2h, replace_time: 3min, price: 31}
  reamer-12: {}
  boring-head: {count: 1}
  chamfer-mill: {}
  turning-tool: {life: 1h, replace_time: 2min, price: 9}
