# Writes the small files in ../resources/fixtures. Their values are spelt out again in FixturesTest.
# Run it from that folder: Rscript ../../r/fixtures.R
library(haven)

people <- data.frame(
  id = 1:4,
  wage = c(12.5, NA, -0.1, 1e15),
  region = c(1, 2, NA, 2),
  name = c("Zoë", "", "Ann, \"Jr\"", "José"),
  born = as.Date(c("1959-12-31", "1970-01-01", NA, "2001-02-28")),
  seen = as.POSIXct(c("1999-12-31 23:59:59", NA, "1960-01-01 00:00:00", "2020-02-29 12:30:00"), tz = "UTC")
)
labelled_people <- people
labelled_people$region <- labelled(people$region, c(North = 1, South = 2), label = "Region at 14")
attr(labelled_people$wage, "label") <- "Hourly wage"
essay <- paste(rep("long text ", 300), collapse = "")

# Stata 8, 10, 12, 13, 14 and 15 give the formats 113, 114, 115, 117, 118 and 119.
extended <- labelled_people
extended$wage[2] <- tagged_na("z")
for (version in c(8, 10, 12, 13, 14, 15)) write_dta(extended, sprintf("stata%d.dta", version), version = version)
for (version in 13:15) write_dta(data.frame(essay = c(essay, "", "short", essay)), sprintf("strl%d.dta", version), version = version)

spss <- labelled_people
spss$region <- labelled_spss(c(1, 2, 99, 2), c(North = 1, South = 2), na_values = 99, label = "Region at 14")
spss$wage <- labelled_spss(c(12.5, -7, -0.1, 1e15), na_range = c(-9, -5), label = "Hourly wage")
write_sav(spss, "compressed.sav", compress = "byte")
write_sav(spss, "plain.sav", compress = "none")
write_sav(data.frame(essay = c(paste0(essay, "end"), "", "short", "x"), after = 1:4), "long.sav")

sas <- people
attr(sas$wage, "label") <- "Hourly wage"
write_sas(sas, "people.sas7bdat")

for (how in c("gzip", "bzip2", "xz")) saveRDS(labelled_people, paste0(how, ".rds"), compress = how)
saveRDS(labelled_people, "plain.rds", compress = FALSE)
saveRDS(labelled_people, "version2.rds", version = 2)

kinds <- data.frame(
  sequence = 1:4, level = factor(c("b", "a", NA, "b"), levels = c("b", "a")), flag = c(TRUE, FALSE, NA, TRUE),
  deferred = as.character(7:10), sorted = sort(c(3.5, 1, 2, 9)), latin = iconv(c("é", "a", NA, "ü"), "UTF-8", "latin1"),
  big = bit64::as.integer64(c("9007199254740993", "-1", NA, "5"))
)
kinds$nested <- list(1, 2, 3, 4)
helper <- compiler::cmpfun(eval(parse(text = "function(x) { if (x > 1) log(x) else sum(x, 2) }", keep.source = FALSE)))
scope <- new.env()
save(helper, people, scope, kinds, file = "workspace.rda", compress = FALSE)

book <- openxlsx::createWorkbook(creator = "")
openxlsx::addWorksheet(book, "People")
openxlsx::writeData(book, "People", people)
openxlsx::addWorksheet(book, "Titled")
openxlsx::writeData(book, "Titled", "Wages by year")
openxlsx::writeData(book, "Titled", data.frame(year = c(1990, 1991), wage = c(1.234, 2.5)), startRow = 3, startCol = 2)
openxlsx::addWorksheet(book, "Stray")
openxlsx::writeData(book, "Stray", data.frame(wage = c(1, 2, 3), id = 1:3))
openxlsx::writeData(book, "Stray", "refused", startRow = 3)
openxlsx::saveWorkbook(book, "people.xlsx", overwrite = TRUE)
