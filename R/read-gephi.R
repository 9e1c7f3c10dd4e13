# Gephi's notation for times, in its tables and in GEXF.

#' Read Gephi's sets of times, such as `<[2001, 2003]; [2005, 2006)>`
#' @param text Character vector with a value an owner.
#' @param name String, if each bracket ends in a value of that attribute; else `NA`.
#' @param are_points Flag, or `NA` to tell points from intervals by the brackets.
#' @return Data frame from `new_spells()`.
#' @noRd
gephi_spells <- function(text, name = NA, are_points = NA) {
  given <- which(!is.na(text))
  sets <- split_words(gsub("\n", " ", text[given]), "[[(][^][()\n]++[])]")
  sets$line <- given[sets$line]
  items <- strsplit(gsub("[][()\"]", "", sets$text), ",", fixed = TRUE)
  counts <- lengths(items)
  items <- unlist(items)
  last <- cumsum(counts)
  first <- last - counts + 1
  is_open <- endsWith(sets$text, ")")
  if (!is.na(name)) {
    end <- items[pmax(last - 1, first)]
    return(new_spells(sets$line, items[first], end, is_open, name, trimws(items[last])))
  }
  if (is.na(are_points)) are_points <- any(counts != 2)
  if (are_points) {
    new_spells(rep(sets$line, counts), as.character(items))
  } else {
    new_spells(sets$line, items[first], items[last], is_open)
  }
}

#' Take the sets of times out of a table, and the values that change, as `<[2001, 5]; [2002, 3]>`
#' @param columns Named list of vectors.
#' @return List of the `spells`, whether each column `is_set`, and the `columns`. In such a one, a
#'   row's last value stands for all of them.
#' @noRd
gephi_columns <- function(columns) {
  spells <- new_spells()
  is_set <- logical(length(columns))
  for (at in which(vapply(columns, is.character, NA))) {
    text <- columns[[at]]
    rows <- which(startsWith(text, "<"))
    rows <- rows[grepl("^<[[(]", text[rows], useBytes = TRUE)]
    if (length(rows) == 0) next
    name <- names(columns)[at]
    own <- gephi_spells(as_utf8(text[rows]), if (name_key(name) %in% SPELL_NAMES) NA else name)
    own$owner <- rows[own$owner]
    columns[[at]] <- replace(sub("^<empty>$", "", text), own$owner, own$value)
    spells <- rbind(spells, own)
    is_set[at] <- TRUE
  }
  list(columns = columns, spells = spells, is_set = is_set)
}
