-- One row for each person of an IPUMS CPS ASEC extract. Work and income are those of the year before the survey.
with coded as (
  select
    YEAR as survey, YEAR - 1 as year, AGE - 1 as age, SEX = 2 as female,
    -- 70 to 73 are twelve grades, and 80 to 125 some college or more.
    case when EDUC between 70 and 125 then EDUC >= 80 end as college,
    -- Each of the two files of 2014 is weighted to the whole population.
    ASECWT * case try_cast(HFLAG as integer) when 0 then 5 / 8 when 1 then 3 / 8 else 1 end as weight,
    case when WKSWORK2 <= 6 then WKSWORK2 end as weeks_band,
    FULLPART = 1 as full_time,
    case when WKSWORK1 between 1 and 52 then WKSWORK1 end as weeks_stated,
    case when UHRSWORKLY between 1 and 99 then UHRSWORKLY end as weekly_stated,
    CLASSWLY between 20 and 28 as employee,
    -- From 1996 the Census Bureau's own replacements stand for high incomes.
    case when YEAR <= 1964 then 90000 when YEAR <= 1967 then 99900 when YEAR <= 1981 then 50000
      when YEAR <= 1984 then 75000 when YEAR <= 1995 then 99999 end as top_code,
    -- The codes for a missing income and for no question have seven digits in older extracts, and eight now.
    case when INCWAGE not in (9999998, 9999999, 99999998, 99999999) then INCWAGE end as income,
    CPI99 as to_1999
  -- An extract without 2014 need not have HFLAG.
  from (select * from asec union all by name select null as HFLAG where false)
  where ASECWT > 0
),
-- Before 1976 weeks come in bands and hours as full or part time. They get the means of the first three surveys that have both.
typical as (
  select female, weeks_band, full_time,
    sum(weight * weeks_stated) / sum(weight) as weeks, sum(weight * weekly_stated) / sum(weight) as weekly
  from coded
  where weeks_stated + weekly_stated is not null and college is not null
    and survey < 3 + (select min(survey) from coded where weeks_stated + weekly_stated is not null)
  group by all
),
worked as (
  select coded.*, weeks_band > 0 as works,
    case when weeks_band > 0 then coalesce(weeks_stated, weeks) * coalesce(weekly_stated, weekly) end as hours,
    income * to_1999 * case when income >= top_code then 1.5 else 1 end as earnings
  from coded left join typical using (female, weeks_band, full_time)
)
select year, age, female, college, weight, works, hours,
  -- Hourly wages are in dollars of 1999. Those under 2, or over 500, are taken for errors.
  case when employee and earnings / hours between 2 and 500 then ln(earnings / hours) end as log_wage
from worked
order by all
