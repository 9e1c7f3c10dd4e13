# Zip and tar archives. A member is read into memory, so nothing is ever written to a path that an
# archive names.

#' Take one file out of an archive
#' @param bytes Raw vector.
#' @param kind String: `"zip"` or `"tar"`.
#' @param input List from `network_input()`, with the user's `sheet`.
#' @return List of the member's `name` and `bytes`, and whether it `was_chosen` by `sheet`; or
#'   `NULL` if the archive is a workbook.
#' @noRd
archive_member <- function(bytes, kind, input) {
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(bytes, path)
  problem <- "could not be opened as a workbook or an archive"
  members <- read_or_abort(
    if (kind == "zip") utils::unzip(path, list = TRUE) else tar_members(bytes), problem, input
  )
  members$label <- iconv(members$Name, "UTF-8", "UTF-8", sub = "byte")
  if (any(startsWith(members$label, "xl/"))) {
    return(NULL)
  }
  if (any(members$label %in% c("mimetype", "[Content_Types].xml"))) {
    abort_file("is a document, but no Excel workbook.", "Save it as xlsx or CSV.", input, "format")
  }
  # macOS packs hidden files along with the real ones.
  members <- members[!grepl("/$|(^|/)(__MACOSX/|[.][^./][^/]*$)", members$label), ]
  if (nrow(members) == 0) abort_file("holds no file.", "Export or download it again.", input)
  if (nrow(members) > 1 && is.null(input$sheet)) {
    largest <- members$label[which.max(members$Length)]
    abort_file(
      "holds several files: {.val {members$label}}.",
      "Choose one, as in {.code {remedy_call(input, sheet = largest)}}.", input, "argument"
    )
  }
  member <- members[if (nrow(members) > 1) choose_part(members$label, "file", input) else 1, ]
  check_file_size(member$Length, input)
  content <- if (kind == "zip") {
    read_or_abort(unzip_member(path, bytes, member), problem, input)
  } else {
    bytes[member$offset + seq_len(member$Length)]
  }
  # The member may be packed in its turn.
  writeBin(content, path)
  list(name = member$label, bytes = read_bytes(path, input), was_chosen = nrow(members) > 1)
}

#' Read a member of a zip archive, and no more than it declares
#' @param path String. The archive.
#' @inheritParams archive_member
#' @param member List with its `Name` and `Length`.
#' @return Raw vector.
#' @noRd
unzip_member <- function(path, bytes, member) {
  connection <- unz(path, member$Name, "rb")
  on.exit(close(connection))
  # Deflation packs at most 1032 bytes into one, so a larger claim is not worth the memory.
  content <- readBin(connection, "raw", min(member$Length, 1032 * length(bytes)))
  # R does not check a member's CRC, but it writes the same sum at the end of a gzip file.
  copy <- tempfile()
  on.exit(unlink(copy), add = TRUE)
  packing <- gzfile(copy, "wb", compression = 0)
  writeBin(content, packing)
  close(packing)
  crc <- utils::tail(readBin(copy, "raw", file.size(copy)), 8)[1:4]
  if (length(content) != member$Length || length(grepRaw(crc, bytes, fixed = TRUE)) == 0) {
    stop("a file in it is damaged or encrypted.", call. = FALSE)
  }
  content
}

#' List the plain files in a tar archive
#' @inheritParams archive_member
#' @return Data frame `Name, Length, offset`.
#' @noRd
tar_members <- function(bytes) {
  text <- function(at) rawToChar(bytes[at][cumsum(bytes[at] == 0) == 0])
  members <- list()
  at <- 0
  while (bytes[at + 1] != 0) {
    size <- strtoi(trimws(text(at + 125:136)), 8)
    if (!isTRUE(size >= 0 && at + 512 + size <= length(bytes))) {
      stop("it ends too early.", call. = FALSE)
    }
    if (text(at + 157) %in% c("", "0")) {
      members[[length(members) + 1]] <- list(text(at + 1:100), size, at + 512)
    }
    at <- at + 512 * (1 + ceiling(size / 512))
  }
  none <- list(Name = character(), Length = integer(), offset = double())
  data.table::setDF(data.table::rbindlist(c(list(none), members)))
}
