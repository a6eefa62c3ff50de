-- A row for each member of the NLSY97 and each year from 1997 to 2011, after section 2.1 of Arcidiacono,
-- Aucejo, Maurel and Ransom (2016). Dates are months, with January 1980 as 1.
with scores as (
  select
    column1 as id,
    standardize(nullif(AR, 0)) as arithmetic, standardize(nullif(CS, 0)) as coding,
    standardize(nullif(MK, 0)) as maths, standardize(nullif("NO", 0)) as operations,
    standardize(nullif(PC, 0)) as paragraphs, standardize(nullif(WK, 0)) as words
  from tests
),
-- The scores come in bands of 100 points. A 0 is a score that has not come yet.
bands as (
  select
    R0000100 as id,
    standardize(nullif(Z9033700, 0)) as sat_math,
    standardize(nullif(Z9033900, 0)) as sat_verbal
  from sat
),
index as (select year("Date") as year, avg("Index") as level from prices group by 1),
people as (
  select
    R0000100 as id,
    (R0536300 = 2)::integer as female,
    (R1482600 = 1)::integer as black,
    (R1482600 = 2)::integer as hispanic,
    (R1482600 = 3)::integer as other_race,
    12 * (R0536402 - 1980) + R0536401 as born,
    (greatest(nullif(R1302400, 95), nullif(R1302500, 95)) >= 16)::integer as parent_college,
    R1204500 as family_income,
    greatest(
      R1209300, R2568200, R3890100, R5472200, R7236000, S1550800, S2020700, S3821900, S5421900, S7524000,
      T0024400, T2019300, T3609900, T5210300, T6661300) as last_interview
  from background
),
octobers as (
  select
    R0000100 as id,
    least(Z9084100, Z9084200) as diploma,
    Z9084400 as bachelor,
    to_long(
      year := range(1997, 2012),
      enrolment := [
        E5111710, E5111810, E5111910, E5112010, E5112110, E5112210, E5112310, E5112410, E5112510, E5112610,
        E5112710, E5112810, E5112910, E5113010, E5113110])
  from school
),
joined as (
  select
    *,
    12 * (year - 1980) + 10 as october,
    coalesce(bachelor < october, false) as has_degree,
    job_year_hour / "count" as weekly_hours
  from octobers
  join people using (id)
  join index using (year)
  left join (select id, year, job_year_hour, "count", job_wage from jobs) using (id, year)
  left join scores using (id)
  left join bands using (id)
),
classified as (
  select
    id, year, october, diploma, last_interview, female, black, hispanic, other_race, parent_college, family_income,
    arithmetic, coding, maths, operations, paragraphs, words, sat_math, sat_verbal,
    (october - born) // 12 as age,
    case
      when enrolment is null then null
      when has_degree then if(enrolment = 4, 'graduate_school', 'none')
      when enrolment = 2 then 'two_year'
      when enrolment > 2 then 'four_year'
      else 'none'
    end as school,
    case when weekly_hours >= 35 then 'full_time' when weekly_hours >= 10 then 'part_time' else 'none' end as work,
    -- A degree counts for the academic year in which it comes.
    coalesce(bachelor between october and october + 11, false)::integer as graduated,
    has_degree,
    case when weekly_hours >= 10 and job_wage > 0 then
      job_wage / level * (select level from index where year = 1996) end as pay
  from joined
)
select
  *,
  winsorize(pay, 0.025, 0.995) as wage,
  -- The model's degree ends a year at a four-year college, and the third or a later one at any.
  if(
    graduated = 1,
    school is distinct from 'four_year'
      or count(*) filter (school in ('two_year', 'four_year') and october > diploma) over so_far < 3,
    has_degree and max(graduated) filter (october > diploma) over so_far is distinct from 1) as impossible_degree
from classified
window so_far as (partition by id order by year)
order by id, year
