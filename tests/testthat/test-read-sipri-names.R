test_that("respellings are unified", {
  old <- c("Turkey", "T\u00fcrkiye", "Czech Republic", "United Arab Emirates", "PKK (Turkey)*")
  new <- c("Turkiye", "Turkiye", "Czechia", "UAE", "PKK (Turkiye)*")
  expect_identical(unify_sipri_names(old), new)
  expect_identical(unify_sipri_names("C\u00f4te d\u2019Ivoire"), "Cote d'Ivoire")
  rebels <- c("Hill Rebels*", "Hill rebels*")
  expect_identical(unify_sipri_names(rebels), rebels[c(2, 2)])
  expect_identical(unify_sipri_names(rev(rebels)), rebels[c(2, 2)])
})

test_that("different states stay apart", {
  states <- c(
    "Soviet Union", "Russia", "Czechoslovakia", "Czechia", "Congo", "DR Congo", "Germany",
    "East Germany (GDR)", "Yugoslavia", "Serbia", "Sudan", "South Sudan", "Yemen", "North Yemen",
    "South Yemen", "Viet Nam", "South Vietnam", "Libya", "Libya HoR*", "Cyprus", "Northern Cyprus"
  )
  expect_identical(unify_sipri_names(states), states)
})

test_that("files of two vintages share their countries", {
  old <- local_file(sub("Galdor", "Turkey", sample_lines("sipri-table-old.csv")))
  new <- local_file(sub("Halvany", "Turkiye", sample_lines("sipri-table-imports.csv")))
  transfers <- read_sipri(c(old, new))
  expect_true(all(transfers$supplier == "Turkiye" | transfers$recipient == "Turkiye"))
})
