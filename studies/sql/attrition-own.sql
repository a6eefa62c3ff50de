-- Data that is already in the survey layout.
select * from men
