# Reads each file with R's own readers, and writes its cells exactly, for AgreesWithRTest.
# Usage: Rscript cells.R OUTPUT_FOLDER FILE...
# File number k gives k.txt, with a line for each column: its name and then its cells, separated by
# tabs. A number is hexadecimal, a text is the hexadecimal of its UTF-8, and a missing value is empty.
arguments <- commandArgs(trailingOnly = TRUE)

workspace <- function(file) {
  scope <- new.env()
  load(file, scope)
  Filter(is.data.frame, mget(sort(ls(scope)), scope))[[1]]
}

# The Angrist-Lavy files have bytes that haven's default encoding refuses, and haven writes
# UTF-8 into the old formats but does not expect it there.
stata <- function(file) {
  if (startsWith(basename(file), "foreign-")) {
    frame <- foreign::read.dta(file, convert.factors = FALSE)
    return(lapply(frame, function(x) if (is.character(x)) iconv(x, "latin1", "UTF-8") else x))
  }
  haven::read_dta(file, encoding = switch(substr(basename(file), 1, 5), final = "latin1", stata = "UTF-8"))
}

# Two of readxl's own files have notes round their tables.
workbook <- function(file) {
  switch(tools::file_path_sans_ext(basename(file)),
    deaths = readxl::read_excel(file, range = "A5:F15"),
    "los-angeles-arrests-xlsx" = suppressMessages(readxl::read_excel(file, skip = 2)),
    readxl::read_excel(file)
  )
}

read <- function(file) {
  switch(tools::file_ext(file),
    dta = stata(file),
    sav = ,
    zsav = haven::read_sav(file),
    xpt = haven::read_xpt(file),
    sas7bdat = haven::read_sas(file),
    xls = ,
    xlsx = workbook(file),
    rds = readRDS(file),
    rda = workspace(file),
    csv = read.csv(file, check.names = FALSE),
    raw = read.table(file, na.strings = ".")
  )
}

cells <- function(x) {
  if (inherits(x, "integer64")) x <- bit64::as.character.integer64(x)
  if (is.factor(x) || is.character(x)) {
    text <- enc2utf8(as.character(x))
    distinct <- unique(text)
    coded <- vapply(distinct, function(s) if (is.na(s) || s == "") "" else paste(c("t", charToRaw(s)), collapse = ""), "")
    return(coded[match(text, distinct)])
  }
  value <- as.numeric(unclass(x)) * if (inherits(x, "POSIXct")) 1e6 else 1
  ifelse(is.na(value), "", sprintf("%a", value))
}

for (k in seq_along(arguments[-1])) {
  frame <- Filter(Negate(is.list), as.list(read(arguments[k + 1])))
  lines <- mapply(function(name, x) paste(c(name, cells(x)), collapse = "\t"), names(frame), frame)
  writeLines(lines, file.path(arguments[1], paste0(k, ".txt")), useBytes = TRUE)
}
