header <- "Recipient,2023,2024,2023-2024,Percentage"
rows <- c("Drovia,8,0 ,8,20%", "Fenwick,,32,32,80%")
footer <- "Total exports from Aldoria,8,32,40,100%"
transfers <- data.frame(
  supplier = "Aldoria", recipient = c("Drovia", "Drovia", "Fenwick"), year = c(2023L, 2024L, 2024L),
  tiv = c(8, 0, 32)
)

test_that("an empty cell is no delivery, and 0 is one", {
  expect_identical(expect_silent(read_sipri_lines(c(header, rows, footer))), transfers)
  expect_identical(read_sipri_lines(c(header, rows, sub("exports", "imports", footer))), transfers)
})

test_that("each stacked table has its own supplier, with or without its header", {
  stacked <- read_sipri(sample_file("sipri-tables.csv"))
  expect_identical(c(tapply(stacked$tiv, stacked$supplier, sum)), c(
    Aldoria = 1545, Brevania = 171, Estmark = 34
  ))
  lines <- c(header, rows, footer, rows, sub("Aldoria", "Galdor", footer))
  expect_identical(read_sipri_lines(lines)$supplier, rep(c("Aldoria", "Galdor"), each = 3))
})

test_that("tables for one recipient run the other way, in both layouts", {
  imports <- read_sipri(sample_file("sipri-table-imports.csv"))
  expect_identical(imports$supplier, c("Aldoria", "Aldoria", "Estmark", "unknown supplier(s)"))
  expect_identical(unique(imports$recipient), "Halvany")
  old <- sample_lines("sipri-table-old.csv")
  from <- read_sipri_lines(old)
  to <- read_sipri_lines(sub("exports from", "exports to", old))
  expect_identical(unique(from$supplier), "Galdor")
  expect_identical(unname(to), unname(from[c(2, 1, 3, 4)]))
})

test_that("a lost party is asked for, and taken", {
  expect_refusal(read_sipri_lines(c(header, rows)), "sipri", "does not name the supplier")
  named <- expect_silent(read_sipri_lines(c(header, rows), supplier = "Aldoria"))
  expect_identical(named, transfers)
  expect_refusal(read_sipri_lines(c(header, rows), recipient = "Aldoria"), "sipri", "supplier =")
  old <- sample_lines("sipri-table-old.csv")
  expect_refusal(read_sipri_lines(old[-1]), "sipri", "the supplier or the recipient")
  expect_identical(read_sipri_lines(old[-1], supplier = "Galdor"), read_sipri_lines(old))
})

test_that("a table never takes the party of its neighbour", {
  expect_refusal(read_sipri_lines(c(header, rows, header, rows, footer)), "sipri", "from line 2")
  old <- sample_lines("sipri-table-old.csv")
  expect_refusal(read_sipri_lines(c(old, old[-1])), "sipri", "does not name")
})

test_that("missing rows and footers are warned of, but rounding is not", {
  expect_notice(read_sipri_lines(c(header, rows[1], footer)), "warning_footer", "Aldoria (8 of 40)")
  expect_silent(read_sipri_lines(c(header, rows, sub(",32,", ",33,", footer))))
  cut <- utils::head(sample_lines("sipri-table-old.csv"), -3)
  expect_notice(read_sipri_lines(cut), "warning_footer", "has no row of totals")
})

test_that("a spreadsheet's thousands are undone, in volumes and in years", {
  lines <- c("Recipient;2.024", "Drovia;1.340", "Total exports from Aldoria;1.340")
  expect_identical(as.list(read_sipri_lines(lines)[3:4]), list(year = 2024L, tiv = 1340))
})

test_that("totals that are no network are refused", {
  refuse <- function(text, ...) expect_refusal(read_sipri_lines(c(...)), "sipri", text)
  refuse("world totals", header, rows, "Total world import,8,32,40,100%")
  refuse("world totals", sub("Galdor", "all", sample_lines("sipri-table-old.csv")))
  refuse("by region", header, "Middle East,8,32,40,100%", footer)
  refuse("by region", header, rows, sub("Aldoria", "Europe", footer))
  refuse("by weapon category", header, "Aircraft,8,32,40,100%", footer)
  refuse("by weapon category", sub("Recipient", "Armament category", header), rows, footer)
})

test_that("faulty tables are refused with their line", {
  refuse <- function(kind, text, ...) expect_refusal(read_sipri_lines(c(...)), kind, text)
  refuse("sipri", "row in line 2", header, "Drovia,8,8,20%", footer)
  refuse("sipri", "row in line 2", header, "Drovia,1,200,8,1208,20%", footer)
  refuse("sipri", "row in line 2", header, ",8,0,8,20%", footer)
  refuse("sipri", "footer disagree", header, rows, sub("from", "to", footer))
  refuse("sipri", "\"2O23\" above column 2", sub("2023", "2O23", header), rows, footer)
  refuse("number", "\"-8\" in line 3", header, rows[2], sub("8", "-8", rows[1]), footer)
  refuse("number", "leave the cell empty", header, sub("32", "lots", rows), footer)
})
