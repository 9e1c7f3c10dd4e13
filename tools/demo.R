# Fits the bike network, prints the fit and saves its latent plot:
#
#   Rscript tools/demo.R [file]
#
# The file is out/latent.png unless given. The README shows man/figures/latent.png.

library(mlpcm)

file <- c(commandArgs(trailingOnly = TRUE), "out/latent.png")[1]
fit <- auto_mlpcm(bay_bikes, seed = 1)
print(fit)

cat("\nThe paper's model, on the same network:\n\n")
print(mlpcm(bay_bikes, seed = 1))

dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
set.seed(1) # Labels are placed at random.
ggplot2::ggsave(file, plot(fit), width = 7.5, height = 5, dpi = 160)
cat("\nSaved the latent plot to ", file, "\n", sep = "")
