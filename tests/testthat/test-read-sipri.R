tables <- sample_file("sipri-tables.csv")
read_shared <- function(name) read_sipri(shared_file("data", "sipri", name))

test_that("the real downloads give the right answers", {
  totals <- c(
    table_from_china.csv = 31824, old_table_ARG.csv = 110, old_table_BRA.csv = 3923,
    old_table_NOR.csv = 4490, deals_from_china.csv = 31794.58, deals_latin1_excerpt.csv = 52671.10,
    deliveries_to_ukraine.csv = 6998.29, old_dump_excerpt.txt = 15907.113
  )
  read <- lapply(rlang::set_names(names(totals)), read_shared)
  expect_equal(vapply(read, function(x) sum(x$tiv), 0), totals)
  recipients <- vapply(read[1:4], function(x) length(unique(x$recipient)), 0)
  expect_equal(unname(recipients), c(83, 8, 50, 39))
  expect_equal(unname(vapply(read[5:8], nrow, 0)), c(692, 600, 382, 400))
  suppliers <- unname(vapply(read[1:5], function(x) unique(x$supplier), ""))
  expect_identical(suppliers, c("China", "Argentina", "Brazil", "Norway", "China"))
  expect_equal(with(read$deliveries_to_ukraine.csv, sum(tiv[year == 2023])), 4012.22)
  expect_refusal(read_shared("world_importers_not_a_network.csv"), "sipri", "world totals")
})

test_that("the paper's data are read, with a warning for the partners that they omit", {
  path <- shared_file("data", "sipri", "163_Countries_TIV_2024.csv")
  transfers <- expect_notice(read_sipri(path), "warning_footer", "France (2175 of 2272)")
  expect_identical(
    with(transfers, c(length(tiv), sum(tiv == 0), sum(tiv), length(union(supplier, recipient)))),
    c(364, 11, 28536, 110)
  )
})

test_that("files, folders and URLs can be mixed", {
  folder <- withr::local_tempdir()
  paths <- vapply(c("sipri-table-imports.csv", "sipri-table-old.csv"), sample_file, "")
  file.copy(paths, folder)
  wanted <- rbind(read_sipri(paths[1]), read_sipri(paths[2]))
  expect_identical(expect_silent(read_sipri(paths)), wanted)
  expect_identical(expect_silent(read_sipri(folder)), wanted)
  url <- paste0("file:///", sub("^/", "", normalizePath(paths[2], winslash = "/")))
  expect_identical(read_sipri(c(paths[1], url)), wanted)
  file.create(file.path(folder, "notes.pdf"))
  expect_identical(expect_notice(read_sipri(folder), "message_file", "notes.pdf"), wanted)
  expect_refusal(read_sipri(withr::local_tempdir()), "file", "has no CSV, text or Excel files")
})

test_that("transfers that are loaded twice are kept once, with a warning", {
  twice <- expect_notice(read_sipri(c(tables, tables)), "warning_duplicate", "18 transfers were")
  expect_identical(twice, read_sipri(tables))
  vintages <- c(sample_file("sipri-deliveries.csv"), sample_file("sipri-dump.txt"))
  twice <- expect_notice(read_sipri(vintages), "warning_duplicate", "5 transfers were")
  expect_identical(twice, read_sipri(vintages[1]))
})

test_that("equal deals of one register are all kept, and so are other weapons in another", {
  deals <- sample_lines("sipri-deals.csv")
  expect_identical(nrow(expect_silent(read_sipri_lines(c(deals, deals[8])))), 7L)
  other <- local_file(c(deals[6], sub("Badger", "Stoat", deals[8])))
  expect_identical(nrow(expect_silent(read_sipri(c(local_file(deals), other)))), 7L)
})

test_that("different volumes for one pair and year are kept, with a warning", {
  paths <- c(tables, sample_file("sipri-deliveries.csv"))
  both <- expect_notice(read_sipri(paths), "warning_duplicate", "Aldoria to Caldera Isles in 2024")
  expect_identical(nrow(both), 23L)
})

test_that("empty tables give no rows, with a warning", {
  none <- expect_notice(read_sipri_lines("Recipient,2024"), "warning_empty", "no transfers")
  expect_identical(none, read_sipri(tables)[0, ])
})

test_that("arguments are checked at the door", {
  expect_refusal(read_sipri(), "argument", "`file` is missing")
  expect_refusal(read_sipri(character()), "argument", "paths of files or folders")
  expect_refusal(read_sipri(tables, suplier = "a"), "argument", "Did you mean `supplier`?")
  expect_refusal(read_sipri(tables, supplier = c("a", "b")), "argument", "name of one country")
  expect_refusal(read_sipri(tables, recipient = "Drovia"), "argument", "restores a lost name")
})
