-- One row for each respondent. A grade of 95 is ungraded.
with grades as (
  select R0000100 as id, max(grade) as grade
  from schooling unpivot (grade for round in (
    R0216700, R0406400, R0618900, R0898200, R1145000, R1520200, R1890900, R2258000, R2445400,
    R2871100, R3074800, R3401500, R3656900, R4007400, R4418500, R5081500, R5166800, R6479400,
    R7007100))
  where grade <= 20
  group by id
)
select
  t.R0000100 as id,
  t.R0173600 as subsample,
  1900 + t.R0000500 as born,
  80 - t.R0000500 as age80,
  g.grade,
  g.grade >= 16 as college,
  -- Standard scores have a mean of 50 and a deviation of 10.
  (t.R0618011 - 50) / 10 as arithmetic,
  (t.R0618015 - 50) / 10 as coding,
  (t.R0618017 - 50) / 10 as maths,
  (t.R0618012 - 50) / 10 as words,
  (t.R0618013 - 50) / 10 as paragraphs,
  b.R0006500 as mother,
  b.R0007900 as father,
  b.R0001800 = 1 as urban,
  b.R0001900 <> 11 as broken,
  b.R0216400 = 3 as south,
  f.R0009100 as siblings
from tests t
left join background b on b.R0000100 = t.R0000100
left join family f on f.R0000100 = t.R0000100
left join grades g on g.id = t.R0000100
order by id
