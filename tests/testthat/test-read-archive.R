lines <- c("from,to,n", "a,b,2")

test_that("the one file of an archive is read, and among several one is asked for", {
  expect_size(expect_silent(read_case("one-file.zip")), 3, 2, 7)
  expect_file(zip_bytes(list("__MACOSX/._e.csv" = "x", "d/e.csv" = lines)), "a>b:2")
  path <- local_file(zip_bytes(list(README = "x", "d/e.csv" = lines)))
  expect_refusal(read_network(path), "argument", "several files: \"README\" and \"d/e.csv\"")
  expect_edges(follow_advice(path, "mlpcm_error_argument"), "a>b:2")
})

test_that("a packed tar archive is read alike", {
  withr::local_dir(withr::local_tempdir())
  dir.create("d")
  writeLines(lines, "d/out.calls")
  writeLines("x", "d/README")
  utils::tar("d.tar.bz2", "d", compression = "bzip2", tar = "internal")
  expect_edges(follow_advice("d.tar.bz2", "mlpcm_error_argument"), "a>b:2")
})

test_that("nothing is written to the path that an archive names", {
  folder <- withr::local_tempdir()
  withr::local_dir(folder)
  for (name in c(file.path(folder, "e.csv"), file.path("..", basename(folder), "e.csv"))) {
    # R takes what follows a colon for the member's name.
    name <- sub("^[A-Za-z]:", "", name)
    expect_file(zip_bytes(stats::setNames(list(lines), name)), "a>b:2")
  }
  expect_length(list.files(folder), 0)
})

test_that("damage, size and nesting are refused", {
  bytes <- zip_bytes(list(e.csv = lines))
  changed <- replace(bytes, grepRaw(",2", bytes) + 1, charToRaw("3"))
  expect_refusal(read_lines(changed), "file", "damaged or encrypted")
  claim <- grepRaw("PK\001\002", bytes) + 24:27
  expect_refusal(read_lines(replace(bytes, claim, as.raw(0xf0))), "size", "more than 2 GB")
  expect_refusal(read_lines(zip_bytes(list(inner.zip = bytes))), "file", "within another")
  expect_refusal(read_lines(zip_bytes(list(mimetype = "x"))), "format", "no Excel workbook")
})
