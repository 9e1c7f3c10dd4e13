# Node names: how ids become text.

#' Turn ids into node names
#' @param ids Atomic vector or factor.
#' @param input List from `network_input()`.
#' @return Character vector in UTF-8, `NA` where an id is missing or empty.
#' @noRd
as_node_names <- function(ids, input) {
  if (!is.atomic(ids) || length(dim(ids)) > 1) {
    abort_as("nodes", c(
      "The node ids in {input$label} must be text, numbers or factors, not {describe_value(ids)}."
    ), input$call)
  }
  is_number <- is.double(ids) && is.numeric(ids) && !inherits(ids, "integer64")
  names <- if (is_number) spell_numbers(as.vector(unclass(ids))) else as_utf8(as.character(ids))
  invalid <- !validUTF8(names)
  if (any(invalid)) {
    abort_as("encoding", c(
      "The node name {.val {iconv(names[invalid][1], 'UTF-8', 'ASCII', sub = 'byte')}} in
       {input$label} is not valid text.",
      i = "Convert the names with {.fn iconv}, or read the file with {.fn read_network}."
    ), input$call)
  }
  names[!nzchar(names)] <- NA
  spell_out_powers(names)
}

#' Restore round ids, as `factor()`, `names<-` and `write.csv()` spell 100000 as 1e+05
#' @param names Character vector.
#' @return Character vector.
#' @noRd
spell_out_powers <- function(names) {
  pattern <- "^[1-9](\\.[0-9]*[1-9])?e\\+(0[5-9]|1[0-5])$"
  powers <- grep(pattern, names, perl = TRUE, useBytes = TRUE)
  powers <- powers[names[powers] == as.character(as.numeric(names[powers]))]
  replace(names, powers, spell_numbers(as.numeric(names[powers])))
}

#' Spell numbers in full, so that different numbers never share a name
#' @param numbers Double vector.
#' @return Character vector, `NA` where `numbers` is.
#' @noRd
spell_numbers <- function(numbers) {
  text <- sprintf("%.0f", numbers + 0)
  fractional <- which(numbers != trunc(numbers))
  text[fractional] <- sprintf("%.15g", numbers[fractional])
  inexact <- fractional[as.numeric(text[fractional]) != numbers[fractional]]
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text[is.na(numbers)] <- NA
  text
}

#' Turn the labels of a set of nodes into names, one for each
#' @inheritParams as_node_names
#' @return Character vector of unique names.
#' @noRd
as_unique_names <- function(ids, input) {
  names <- as_node_names(ids, input)
  if (anyNA(names)) {
    abort_as("nodes", c(
      "Node {which(is.na(names))[1]} of {input$label} has no name.",
      i = "Name every node. If the name is the text {.val NA}, keep it from becoming a missing
           value, as with {.code na.strings = \"\"}."
    ), input$call)
  }
  if (anyDuplicated(names)) {
    abort_as("nodes", c(
      "The name {.val {names[anyDuplicated(names)]}} is given to several nodes of {input$label}.",
      i = "Give each node a name of its own."
    ), input$call)
  }
  names
}

#' Point out names that are probably one node, typed in two ways
#' @param names Character vector of unique names in UTF-8.
#' @inheritParams as_node_names
#' @return `NULL`, invisibly.
#' @noRd
report_lookalikes <- function(names, input) {
  keys <- names
  odd <- grep("[^0-9a-z_]", names, perl = TRUE)
  keys[odd] <- gsub("^\\s+|[\\s.]+$", "", fold_case(plain_ascii(names[odd])), perl = TRUE)
  twin <- anyDuplicated(keys)
  if (twin > 0) {
    inform_as("lookalikes", c(
      "{input$label} has names that look alike, such as {.val {names[keys == keys[twin]]}}.",
      i = "They are kept as different nodes. If they are one, spell them the same."
    ))
  }
}
