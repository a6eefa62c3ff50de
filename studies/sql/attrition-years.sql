-- Section 2.1 of Arcidiacono, Aucejo, Maurel and Ransom (2016): each year's choice, grade and wage.
-- docs/learning.md describes the layout of `survey`.
with classified as (
  select
    *,
    case
      when college = '2-year' then 'two_year'
      when college = 'graduate' then 'graduate_school'
      when college = '4-year' and field is null then 'four_year'
      when college = '4-year' and lower(field) in (
        'agriculture', 'biology', 'computer science', 'engineering', 'mathematics', 'physical science', 'nutrition'
      ) then 'science'
      when college = '4-year' then 'non_science'
      else coalesce(college, 'none')
    end as school,
    case
      when october_weeks >= 4 and weekly_hours >= 35 then 'full_time'
      when october_weeks >= 4 and weekly_hours >= 10 then 'part_time'
      else 'none'
    end as work,
    coalesce(hourly_pay, annual_income / nullif(annual_hours, 0)) / prices as pay
  from survey
),
paid as (
  select
    *,
    case when work <> 'none' and pay > 0 then pay end as reported_wage,
    case when school in ('two_year', 'four_year', 'science', 'non_science') then gpa end as grade
  from classified
)
select *, winsorize(reported_wage, 0.025, 0.995) as wage
from paid
order by id, year
