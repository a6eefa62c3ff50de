-- One row for each respondent and round. A grade of 95 is ungraded, and enrolment 2 and 3 are school and college.
with rounds as (
  select
    b.R0000100 as id, b.R0173600 as subsample, 1900 + b.R0000500 as born, b.R0214800 = 2 as female,
    b.R0214700 = 2 as black, b.R0214700 = 1 as hispanic, t.R0618301 / 1000 as afqt,
    to_long(
    year := [1979, 1980, 1981, 1982, 1983, 1984, 1985, 1986, 1987, 1988, 1989, 1990, 1991, 1992, 1993, 1994],
    region := [R0216400, R0405700, R0602810, R0897910, R1144800, R1520000, R1890700, R2257800, R2445200,
      R2870800, R3074500, R3401200, R3656600, R4007100, R4418200, R5081200],
    grade_now := [R0216700, R0406400, R0618900, R0898200, R1145000, R1520200, R1890900, R2258000, R2445400,
      R2871100, R3074800, R3401500, R3656900, R4007400, R4418500, R5081500],
    enrolment := [R0216600, R0406500, R0619000, R0898300, R1145100, R1520300, R1891000, R2258100, R2445500,
      R2871200, R3074900, R3401600, R3657000, R4007500, R4418600, R5081600],
    marital := [R0217500, R0405600, R0618600, R0898400, R1144900, R1520100, R1890800, R2257900, R2445300,
      R2870900, R3074600, R3401300, R3656700, R4007200, R4418300, R5081300],
    weeks := [R0215700, R0407200, R0646300, R0896900, R1145300, R1520500, R1891200, R2258300, R2445700,
      R2871500, R3075200, R3401900, R3657300, R4007800, R4418900, R5081900],
    cents := [R0047010, R0263710, R0446810, R0702510, R0945610, R1256010, R1650810, R1923410, R2318210,
      R2526010, R2925010, R3127800, R3523500, R3728500, R4416800, R5079800])
  from background b
  join tests t on t.R0000100 = b.R0000100
  join schooling s on s.R0000100 = b.R0000100
  join activity a on a.R0000100 = b.R0000100
  join pay p on p.R0000100 = b.R0000100
),
people as (
  select
    id,
    max(grade_now) filter (grade_now <= 20) as grade,
    coalesce(max(year) filter (enrolment in (2, 3)), 0) as last_enrolled,
    min(year - born) filter (marital = 2 and year - born <= 30) as first_married
  from rounds
  group by id
),
mothers as (
  select r.id, year, count(*) filter (C0005700 <= year) as children,
    count(*) filter (C0005700 - born <= 30) as children30,
    min(C0005700 - born) filter (C0005700 - born <= 30) as age_birth
  from rounds r join births on C0000200 = r.id
  group by r.id, year
)
select
  id, year, subsample, female, black, hispanic, afqt, grade, last_enrolled,
  grade > 12 as college,
  year - born - grade - 6 as experience,
  year - 1979 as time,
  cast(region = 4 as integer) as west, region = 1 as northeast, region = 3 as south,
  -- Weeks are those of the year before the interview, so they come from the next round.
  lead(weeks) over (partition by id order by year) = 0 as home,
  case when cents between 100 and 10000 then cents / 100 end as wage,
  cast(marital = 2 as integer) as married,
  first_married is not null as married30,
  coalesce(first_married, 0) as age_married,
  coalesce(children, 0) as children,
  coalesce(children, 0) > 0 as any_children,
  coalesce(children30, 0) as children30,
  coalesce(children30, 0) > 0 as any_children30,
  coalesce(age_birth, 0) as age_birth
from rounds join people using (id) left join mothers using (id, year)
order by id, year
