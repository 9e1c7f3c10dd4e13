# The spellings of the names in SIPRI's files.

# Each current spelling, with those of other vintages. States that split or merged stay apart.
SIPRI_SPELLINGS <- list(
  "Bosnia-Herzegovina" = "Bosnia and Herzegovina",
  "Brunei" = "Brunei Darussalam",
  "Cabo Verde" = "Cape Verde",
  "Cote d'Ivoire" = c("C\u00f4te d'Ivoire", "Ivory Coast"),
  "Czechia" = "Czech Republic",
  "DR Congo" = c("DRC", "Democratic Republic of the Congo"),
  "East Germany (GDR)" = c("East Germany", "German Democratic Republic"),
  "eSwatini" = "Swaziland",
  "Germany" = "Germany (FRG)",
  "North Macedonia" = c("Macedonia", "Macedonia (FYROM)"),
  "Soviet Union" = "USSR",
  "Taiwan" = "Taiwan (ROC)",
  "Timor-Leste" = "East Timor",
  "Turkiye" = c("Turkey", "T\u00fcrkiye"),
  "UAE" = "United Arab Emirates",
  "United Kingdom" = "UK",
  "United States" = c("USA", "United States of America"),
  "Viet Nam" = "Vietnam",
  "unknown recipient(s)" = character(),
  "unknown supplier(s)" = character()
)

# As name_key() spells them.
SIPRI_CATEGORIES <- c(
  "aircraft", "airdefencesystems", "armouredvehicles", "artillery", "engines", "missiles",
  "navalweapons", "satellites", "sensors", "ships"
)
SIPRI_REGIONS <- c(
  "africa", "northafrica", "subsaharanafrica", "americas", "northamerica", "southamerica",
  "centralamericaandthecaribbean", "asiaandoceania", "asiaoceania", "centralasia", "eastasia",
  "southasia", "southeastasia", "oceania", "europe", "centraleurope", "easterneurope",
  "westerneurope", "middleeast"
)

#' Give each party one spelling
#' @param names Character vector in UTF-8, without `NA`.
#' @return Character vector.
#' @noRd
unify_sipri_names <- function(names) {
  distinct <- unique(names)
  unified <- trimws(gsub("\\s+", " ", plain_ascii(distinct)))
  unified <- sub("(Turkey)", "(Turkiye)", sub("[.]$", "", unified), fixed = TRUE)
  current <- names(SIPRI_SPELLINGS)
  known <- c(current, unlist(SIPRI_SPELLINGS, use.names = FALSE))
  found <- match(fold_case(unified), fold_case(known))
  current <- c(current, rep(current, lengths(SIPRI_SPELLINGS)))
  unified[!is.na(found)] <- current[found[!is.na(found)]]
  # Vintages also differ in capitals alone. Sorting frees the choice from the order of the files.
  sorted <- sort(unified, method = "radix", decreasing = TRUE)
  sorted[match(fold_case(unified), fold_case(sorted))][match(names, distinct)]
}
