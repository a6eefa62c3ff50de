-- One row for each respondent. A grade of 95 is ungraded.
-- The two levels are those of Appendix B. College is a bachelor's degree or 16 grades. High school is a
-- diploma or 12 grades, for someone who never reports college.
with grades as (
  select R0000100 as id, max(grade) as grade
  from schooling unpivot (grade for round in (
    R0216700, R0406400, R0618900, R0898200, R1145000, R1520200, R1890900, R2258000, R2445400,
    R2871100, R3074800, R3401500, R3656900, R4007400, R4418500, R5081500, R5166800, R6479400,
    R7007100))
  where grade <= 20
  group by id
), credentials as (
  select
    R0000100 as id,
    -- 1 is a diploma, 2 a GED and 3 both.
    list_has_any([
      R0018300, R0230000, R0418200, R0665300, R0906700, R1206600, R1605900, R1906100,
      R2307000, R2509500, R2908600, R3110700, R3510700, R3710700, R4138500, R4527100,
      R5222400, R5822300, R6540900, R7104100, R7811000, T0014900, T1214900, T2273400,
      T3213500], [1, 3]) as diploma,
    -- Until 1984, 2 is a bachelor's degree and 3 a master's. From 1988, 3 to 7 are a bachelor's or more.
    list_has_any([
      R0137600, R0137700, R0137800, R0137900, R0297400, R0298000, R0419900, R0420100,
      R0667500, R0667700, R0908200, R0908400, R1214400, R1214600], [2, 3]) or list_has_any([
      R2509800, R2909200, R3111200, R3511200, R3711200, R4138900, R4527600, R5222900,
      R5822800, R6541400, R7104600, R7811500, T0015400, T1215400, T2273900, T3214000], [3, 4, 5, 6, 7]) as bachelor,
    list_has_any([
      R0017200, R0229100, R0417300, R0664400, R0905800, R1205700, R1605000, R1905500,
      R2306400, R2508900, R2908000, R3110100, R3510100, R3710100, R4137800, R4526400,
      R5221700, R5821700, R6540300, R7103500, R7810400, T0014300, T1214200, T2272700,
      T3212800], range(13, 21)) as attended_college
  from degrees
)
select
  t.R0000100 as id,
  t.R0173600 as subsample,
  1900 + t.R0000500 as born,
  80 - t.R0000500 as age80,
  g.grade,
  case
    when c.bachelor or g.grade >= 16 then 1
    when (c.diploma or g.grade = 12) and g.grade <= 12 and not c.attended_college then 0
  end as college,
  -- The tests were taken in the summer of 1980. In May, 2 is at high school and 3 at college.
  s.R0406500 in (2, 3) as enrolled,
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
left join credentials c on c.id = t.R0000100
left join schooling s on s.R0000100 = t.R0000100
order by id
