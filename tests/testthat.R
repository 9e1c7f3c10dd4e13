library(testthat)
library(mlpcm)

test_check("mlpcm")
