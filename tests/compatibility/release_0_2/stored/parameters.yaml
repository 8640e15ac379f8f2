format_version: 1
count: 2
range_m: 1.2e3
replay: false
