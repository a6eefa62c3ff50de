-- The self-employed count as workers, but have no wage.
select female, college, year, age,
  sum(weight) as population,
  sum(weight) ^ 2 / sum(weight ^ 2) as sample_size,
  sum(weight * works::integer) / sum(weight) as working,
  sum(weight * log_wage) / sum(weight) filter (log_wage is not null) as log_wage,
  sum(weight * hours) / sum(weight) filter (hours is not null) as hours
from adults
group by all
order by all
