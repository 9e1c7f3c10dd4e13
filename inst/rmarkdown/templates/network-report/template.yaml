name: Network report
description: From a network and its nodes' attributes to a map, tables of its groups, and checks of the fit.
create_dir: false
