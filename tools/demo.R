# Fits the bike network, describes its clusters and saves its map:
#
#   Rscript tools/demo.R [file]
#
# The file is out/latent.png unless given. The README shows man/figures/latent.png.

library(mlpcm)

file <- c(commandArgs(trailingOnly = TRUE), "out/latent.png")[1]
fit <- auto_mlpcm(count_network(bay_bikes, nodes = bay_stations, weight = "trips"), seed = 1)
print(summary(fit))

cat("\nThe paper's model, on the same network:\n\n")
print(mlpcm(bay_bikes, seed = 1))

dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
map <- plot(fit, cluster_names = "city", labels = FALSE)
ggplot2::ggsave(file, map, width = 7, height = 5, dpi = 130)
cat("\nSaved the map to ", file, "\n", sep = "")
