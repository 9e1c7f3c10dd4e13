# How often the printout complains of a fit. Usage: Rscript bench/verdict.R [networks of each kind]

source("bench/uncertainty-common.R")

complains <- function(fit) any(grepl("fits poorly", utils::capture.output(print(fit))))
quietly <- function(code) suppressWarnings(suppressMessages(code))

# Networks drawn from the model that is then fitted.
for (family in c("poisson", "negbin", "binary")) {
  for (beta in c(1, -1)) {
    count <- sum(vapply(seq_len(replicates(10)), function(seed) {
      size <- if (family == "negbin") 2
      network <- first_study(80, "mlpcm", seed, beta, family = family, size = size)$network
      control <- one_thread(starts = 2)
      complains(quietly(mlpcm(network, 4, family = family, seed = seed, control = control)))
    }, NA))
    cat(sprintf("%s, intercept %g: %d of %d\n", family, beta, count, replicates(10)))
  }
}

for (name in c("baybikes", "workplace2013", "highschool2012", "primary_school")) {
  fit <- quietly(mlpcm(real_network(name), 1, seed = 1, control = one_thread(starts = 1)))
  cat(sprintf("The paper's model on %s: %s\n", name, complains(fit)))
}
