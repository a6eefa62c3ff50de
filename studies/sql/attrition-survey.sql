-- Puts the simulated panel into the layout of a survey, so that it is cleaned as real data is.
select
  id, year, age, black, hispanic, parent_college, hs_grades, family_income,
  0 as female,
  0 as other_race,
  1 as interviewed,
  min(year) over (partition by id) as diploma_year,
  arithmetic, coding, maths, operations, paragraphs, words,
  case when took_sat = 1 then sat_math end as sat_math,
  case when took_sat = 1 then sat_verbal end as sat_verbal,
  case
    when school = 'two_year' then '2-year'
    when school = 'graduate_school' then 'graduate'
    when school <> 'none' then '4-year'
  end as college,
  case school when 'science' then 'engineering' when 'non_science' then 'history' end as field,
  grade as gpa,
  graduated,
  case when work = 'none' then 0 else 4 end as october_weeks,
  case work when 'full_time' then 40 when 'part_time' then 20 else 0 end as weekly_hours,
  exp(wage) as hourly_pay,
  cast(null as double) as annual_income,
  cast(null as double) as annual_hours,
  1.0 as prices
from men
order by id, year
