-- One row for each man and year. Each round asks for the earnings of the year before it.
with long as (
  select R0000100 as id, cast(year as integer) as year, dollars
  from income unpivot (dollars for year in (
    R0482600 as "1980", R0782101 as "1981", R1024001 as "1982", R1410701 as "1983",
    R1778501 as "1984", R2141601 as "1985", R2350301 as "1986", R2722501 as "1987",
    R2971401 as "1988", R3279401 as "1989", R3559001 as "1990", R3897101 as "1991",
    R4295101 as "1992", R5626201 as "1995", R6364601 as "1997", R6909701 as "1999",
    R7607800 as "2001", R8316300 as "2003", T0912400 as "2005", T3045300 as "2009",
    T3977400 as "2011"))
), cpi as (
  select year(cast("Date" as date)) as year, avg("Index") as level from prices group by 1
)
select id, college, year, year - born as age,
  -- In thousands of the dollars of 1993, as in the paper.
  greatest(dollars / level * (select level from cpi where year = 1993) / 1000, 1) as thousands
from long join men using (id) join cpi using (year)
order by id, year
