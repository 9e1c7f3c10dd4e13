# docs/ holds the project's own pages.
destination: out/site

template:
  bootstrap: 5

reference:
  - title: Networks
    desc: Build or read a network of counts, amounts or ratings.
    contents:
      - count_network
      - starts_with("read_")
      - starts_with("sipri_")
      - bay_bikes
  - title: Fitting
    contents:
      - auto_mlpcm
      - mlpcm
      - mlpcm_families
      - mlpcm_prior
      - mlpcm_control
      - update.mlpcm_fit
      - place_nodes
      - mlpcm_glossary
  - title: Reading a fit
    contents:
      - print.mlpcm_fit
      - plot.mlpcm_fit
      - cluster_profile
      - write_network
      - latent_positions
      - overt_positions
      - node_moves
      - augment.mlpcm_fit
      - tidy.mlpcm_fit
      - variational_parameters
  - title: Choosing the number of clusters
    contents:
      - cluster_levels
      - model_grid
      - elbo
      - logLik.mlpcm_fit
  - title: Prediction and checking
    contents:
      - predict.mlpcm_fit
      - fitted.mlpcm_fit
      - simulate.mlpcm_fit
      - cross_validate
      - check_fit
      - confint.mlpcm_fit
      - sample_posterior
      - summary.mlpcm_draws
      - as.data.frame.mlpcm_draws
  - title: Simulation
    desc: Draw a network from the model, and compare a fit with the truth.
    contents:
      - simulate_mlpcm
      - assess_recovery
      - align_positions

articles:
  - title: Using the package
    navbar: ~
    contents:
      - mlpcm
      - covariates
      - gravity
      - trust
      - '`arms-over-time`'
  - title: The paper's studies
    navbar: The paper's studies
    contents:
      - '`simulation-1`'
      - '`simulation-2`'
      - '`arms-transfers`'
