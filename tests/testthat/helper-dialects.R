# Random networks, written as different programs and people would, and then damaged.

#' Draw a matrix of counts with awkward names, some large counts and an unobserved dyad
#' @return Matrix with names in natural order.
random_named_counts <- function() {
  pool <- list(
    c("1", "5", "007", "10", "42", "100000", "9007199254740993"),
    c(
      "007", "a,b", "c;d", "d'Arc", "NA", "New York", "say \"hi\"", "S\u00e3o", "TRUE", "x|y",
      "Z\u00fcrich", "{z}"
    )
  )[[sample(2, 1)]]
  names <- pool[sort(sample(length(pool), sample(4:7, 1)))]
  counts <- random_counts(length(names), names)
  counts[1, 2] <- counts[1, 2] + 1200
  counts[2, 1] <- sample(c(NA, 3), 1)
  counts
}

#' Draw a way to save a table
#' @return Named list.
random_dialect <- function() {
  pick <- function(...) sample(list(...), 1)[[1]]
  list(
    layout = pick("edges", "edges", "matrix"), separator = pick(",", ";", "\t", "|", " "),
    eol = pick("\n", "\r\n", "\r"), encoding = pick("UTF-8", "CP1252", "UTF-16LE", "UTF-16BE"),
    bom = pick(TRUE, FALSE), quote_all = pick(TRUE, FALSE), decimals = pick("", ".0", ",00"),
    title = pick("", "Counts of 2020", "# made by hand, in 2020"), padding = pick("", " "),
    gaps = pick(TRUE, FALSE), gzip = pick(TRUE, FALSE, FALSE)
  )
}

#' Save a network in a dialect
#' @param counts Matrix with names.
#' @param dialect List from `random_dialect()`.
#' @return Raw vector.
dialect_bytes <- function(counts, dialect) {
  spell <- function(x) ifelse(is.na(x), "NA", paste0(x, dialect$decimals))
  if (dialect$layout == "edges") {
    edges <- edges_of(counts)
    rows <- cbind(edges$from, edges$to, spell(edges$weight))[sample(nrow(edges)), ]
    grid <- rbind(c("Source", "Target", "Count"), rows)[, sample(3)]
  } else {
    order <- sample(ncol(counts))
    grid <- rbind(c("", colnames(counts)[order]), cbind(rownames(counts), spell(counts)[, order]))
  }
  quoted <- dialect$quote_all | !nzchar(grid) | grepl(sprintf("[\"%s]", dialect$separator), grid)
  grid[quoted] <- paste0("\"", gsub("\"", "\"\"", grid[quoted]), "\"")
  lines <- apply(grid, 1, paste, collapse = paste0(dialect$separator, dialect$padding))
  if (dialect$gaps) lines <- c(append(lines, "", 2), strrep(dialect$separator, 2))
  text <- paste0(c(dialect$title, lines), dialect$eol, collapse = "")
  if (dialect$bom && dialect$encoding != "CP1252") text <- paste0("\ufeff", text)
  bytes <- iconv(enc2utf8(text), "UTF-8", dialect$encoding, toRaw = TRUE)[[1]]
  if (dialect$gzip) gzip_bytes(bytes) else bytes
}

#' Overwrite, remove or repeat a few bytes
#' @param bytes Raw vector.
#' @return Raw vector.
damage <- function(bytes) {
  at <- sample(length(bytes), 3)
  switch(sample(4, 1),
    replace(bytes, at, as.raw(sample(0:255, 3))),
    replace(bytes, at, sample(charToRaw("\",;\n\t #{"), 3)),
    bytes[-(at[1]:at[2])],
    append(bytes, bytes[at[1]:at[2]], at[3])
  )
}

#' Read bytes as a file, letting only the package's own conditions pass
#' @param read Function of a path.
#' @param bytes Raw vector.
#' @return What `read` returns, or `NULL` if it refused the file.
read_or_null <- function(read, bytes) {
  tryCatch(
    withCallingHandlers(
      read(local_file(bytes)),
      mlpcm_warning = rlang::cnd_muffle, mlpcm_message = rlang::cnd_muffle,
      warning = function(warning) stop("Foreign warning: ", conditionMessage(warning))
    ),
    mlpcm_error = function(error) NULL
  )
}
