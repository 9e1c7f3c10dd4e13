samples <- list.files(dirname(sample_file("sipri-deals.csv")), "^sipri")

test_that("every layout survives being saved again", {
  for (name in samples) {
    lines <- sample_lines(name)
    wanted <- expect_silent(read_sipri(sample_file(name)))
    paths <- c(
      local_file(c(paste0("\ufeff", lines[1]), lines[-1]), "\r\n"),
      local_file(paste0(lines, strrep(";", seq_along(lines) %% 4)), "\r\n"),
      local_file(lines, encoding = "UTF-16LE"), local_file(c("My download", lines))
    )
    for (path in paths) expect_identical(expect_silent(read_sipri(path)), wanted, label = name)
  }
})

test_that("the result can be saved and read again", {
  transfers <- read_sipri(sample_file("sipri-deals.csv"))
  path <- withr::local_tempfile()
  for (write in list(utils::write.csv, utils::write.csv2)) {
    write(transfers, path)
    expect_identical(read_sipri(path), transfers)
  }
})

test_that("Latin-1 is read without a word", {
  lines <- sub("Drovia", "Dr\u00f4via", sample_lines("sipri-deals.csv"))
  transfers <- expect_silent(read_sipri(local_file(lines, encoding = "latin1")))
  expect_identical(transfers$recipient[6], "Dr\u00f4via")
})

test_that("other files are refused, with what to download", {
  expect_refusal(read_sipri_lines("{\\rtf1\\ansi Transfers}"), "sipri", "register in RTF")
  expect_refusal(read_sipri(sample_file("letters-edges.csv")), "sipri", "has no header of a SIPRI")
  expect_refusal(read_sipri_lines("<html>"), "sipri", "download as CSV either the transfer")
  expect_refusal(read_sipri_lines(c("Drovia,1,1", "Recipient,2024")), "sipri", "row in line 1")
})

test_that("a file that is cut short gives a classed error or its first rows", {
  withr::local_seed(10)
  for (name in samples) {
    bytes <- file_bytes(sample_file(name))
    whole <- read_sipri(sample_file(name))
    for (size in sample(length(bytes), 20)) {
      found <- read_or_null(read_sipri, bytes[seq_len(size)])
      if (is.null(found)) found <- whole[0, ]
      wanted <- whole[seq_len(nrow(found)), ]
      # A deal ends with its volume, so a cut there cannot be told from a shorter number.
      if (name == "sipri-deals.csv" && nrow(found) > 0 && !bytes[size] == 10) {
        expect_true(startsWith(format(wanted$tiv[nrow(found)]), format(found$tiv[nrow(found)])))
        wanted$tiv[nrow(found)] <- found$tiv[nrow(found)]
      }
      expect_identical(as.list(found), as.list(wanted), label = paste(name, size))
    }
  }
})

test_that("a damaged file gives a classed error or complete rows", {
  withr::local_seed(11)
  for (name in rep(samples, 15)) {
    found <- read_or_null(read_sipri, damage(file_bytes(sample_file(name))))
    expect_true(all(found$tiv >= 0, nzchar(found$supplier), nzchar(found$recipient)))
  }
})
