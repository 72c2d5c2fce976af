BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE catalogue (
	indicator TEXT NOT NULL, 
	family TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	meaning TEXT NOT NULL, 
	CONSTRAINT pk_catalogue PRIMARY KEY (indicator)
)
 WITHOUT ROWID

;
INSERT INTO "catalogue" VALUES('cohort_share','multistate',1,'Fate of a healthy cohort','Devenir d’une cohorte sans incapacité','proportion','Share in each living `state` of those healthy at the panel''s first age');
INSERT INTO "catalogue" VALUES('corrected_deaths','morbidity',1,'Corrected deaths','Décès corrigés','deaths','Deaths by age group after unspecified causes are shared out (Ledermann)');
INSERT INTO "catalogue" VALUES('days_out_of_hospital','hospital',1,'Days out of hospital','Jours hors de l’hôpital','days','Days out of hospital over the remaining life');
INSERT INTO "catalogue" VALUES('days_out_of_hospital_cause_deleted','hospital',1,'Days out of hospital, without the cause','Jours hors de l’hôpital, sans la cause','days','Days out of hospital over the remaining life, without `cause`');
INSERT INTO "catalogue" VALUES('days_out_of_hospital_change','hospital',1,'Days out of hospital, change','Jours hors de l’hôpital, variation','days','Days out of hospital over the remaining life: the change without `cause`, on the same bands');
INSERT INTO "catalogue" VALUES('evsi','health',1,'Disability-free life expectancy','Espérance de vie sans incapacité','years','Years still to be lived free of the measure''s disability (Sullivan)');
INSERT INTO "catalogue" VALUES('evsi_from_state','multistate',1,'Disability-free life expectancy from a state','Espérance de vie sans incapacité selon l’état initial','years','For someone in `state` at that age');
INSERT INTO "catalogue" VALUES('evsi_gain','gains',1,'Gain in disability-free life expectancy','Gain d’espérance de vie sans incapacité','years','Disability-free years gained without the deaths and the disability due to `cause`');
INSERT INTO "catalogue" VALUES('evsi_panel_sullivan','multistate',1,'Sullivan’s disability-free life expectancy in the panel','Espérance de vie sans incapacité de Sullivan dans le panel','years','From `panel_prevalence` and the panel''s own mortality, to set beside `evsi_period`');
INSERT INTO "catalogue" VALUES('evsi_period','multistate',1,'Period disability-free life expectancy','Espérance de vie sans incapacité du moment','years','From incidence: the by-state expectancies, weighted by period prevalence');
INSERT INTO "catalogue" VALUES('evsi_share','health',1,'Share of life free of disability','Part de la vie sans incapacité','%','EVSI as a percentage of life expectancy');
INSERT INTO "catalogue" VALUES('hospital_days','hospital',1,'Days in hospital','Jours à l’hôpital','days','Days in hospital over the remaining life');
INSERT INTO "catalogue" VALUES('hospital_days_cause_deleted','hospital',1,'Days in hospital, without the cause','Jours à l’hôpital, sans la cause','days','Days in hospital over the remaining life, without `cause`');
INSERT INTO "catalogue" VALUES('hospital_days_change','hospital',1,'Days in hospital, change','Jours à l’hôpital, variation','days','Days in hospital over the remaining life: the change without `cause`, on the same bands');
INSERT INTO "catalogue" VALUES('hospital_ratio','hospital',1,'Days out for each day in hospital','Jours hors de l’hôpital par jour d’hôpital','ratio','Days out of hospital for each day in it');
INSERT INTO "catalogue" VALUES('hospital_ratio_cause_deleted','hospital',1,'Days out for each day in hospital, without the cause','Jours hors de l’hôpital par jour d’hôpital, sans la cause','ratio','Days out of hospital for each day in it, without `cause`');
INSERT INTO "catalogue" VALUES('life_expectancy','mortality',1,'Life expectancy','Espérance de vie','years','Years still to be lived, at every age of the table');
INSERT INTO "catalogue" VALUES('life_expectancy_gain','gains',1,'Gain in life expectancy','Gain d’espérance de vie','years','Years gained without `cause`');
INSERT INTO "catalogue" VALUES('life_expectancy_period','multistate',1,'Life expectancy from the panel','Espérance de vie d’après le panel','years','Of the same synthetic cohort');
INSERT INTO "catalogue" VALUES('linked_incidence','morbidity',1,'Linked incidence','Incidence liée','proportion','Yearly entries into the population statistically linked to `cause`, far wider than diagnosed patients');
INSERT INTO "catalogue" VALUES('linked_incidence_mean','morbidity',1,'Linked incidence, all ages','Incidence liée, tous âges','proportion','Yearly entries into the population statistically linked to `cause`, far wider than diagnosed patients. Its mean over ages 15 and above, weighted by population');
INSERT INTO "catalogue" VALUES('linked_lethality','morbidity',1,'Linked lethality','Létalité liée','proportion','Death rate of the population statistically linked to `cause`, far wider than diagnosed patients');
INSERT INTO "catalogue" VALUES('linked_lethality_mean','morbidity',1,'Linked lethality, all ages','Létalité liée, tous âges','proportion','Death rate of the population statistically linked to `cause`, far wider than diagnosed patients. Its mean over ages 15 and above, weighted by population');
INSERT INTO "catalogue" VALUES('linked_prevalence','morbidity',1,'Linked prevalence','Prévalence liée','proportion','Share of the population statistically linked to `cause`, far wider than diagnosed patients');
INSERT INTO "catalogue" VALUES('linked_prevalence_mean','morbidity',1,'Linked prevalence, all ages','Prévalence liée, tous âges','proportion','Share of the population statistically linked to `cause`, far wider than diagnosed patients. Its mean over ages 15 and above, weighted by population');
INSERT INTO "catalogue" VALUES('panel_death_rate','state_mortality',1,'Death rate of the panel','Taux de mortalité du panel','per person-year','The states'' fitted rates, weighted by their exposure');
INSERT INTO "catalogue" VALUES('panel_death_rate_ratio','state_mortality',1,'Panel’s death rate over the population’s','Mortalité du panel rapportée à celle de la population','ratio','By the registry''s age bands, over the panel''s years');
INSERT INTO "catalogue" VALUES('panel_prevalence','multistate',1,'Prevalence observed in the panel','Prévalence observée dans le panel','proportion','Of any disability, by five-year band, over the interviews of all the waves');
INSERT INTO "catalogue" VALUES('panel_transitions','state_mortality',1,'People by change of state','Effectifs selon le changement d’état','people','Unweighted, from an interview to what came next, `lost` included; ages 0, 65, 75 and 85 start groups');
INSERT INTO "catalogue" VALUES('period_prevalence','multistate',1,'Period prevalence','Prévalence du moment','proportion','In a synthetic cohort that starts healthy; an empty `state` is any disability');
INSERT INTO "catalogue" VALUES('prevalence','health',1,'Prevalence of disability','Prévalence de l’incapacité','proportion','By survey band, institutions included; an empty `state` is any disability');
INSERT INTO "catalogue" VALUES('state_death_rate','state_mortality',1,'Fitted death rate by state','Taux de mortalité ajusté selon l’état','per person-year','The same, smoothed by the law of `state_mortality.law`');
INSERT INTO "catalogue" VALUES('state_death_rate_observed','state_mortality',1,'Observed death rate by state','Taux de mortalité observé selon l’état','per person-year','By single age and `state` at the interview before');
INSERT INTO "catalogue" VALUES('state_fit_intercept','state_mortality',1,'Intercept of the fit','Ordonnée à l’origine de l’ajustement','coefficient','α of the law, for rates per person-year');
INSERT INTO "catalogue" VALUES('state_fit_r2','state_mortality',1,'Adjusted R² of the fit','R² ajusté','coefficient','Of the second least-squares fit');
INSERT INTO "catalogue" VALUES('state_fit_slope','state_mortality',1,'Slope of the fit','Pente de l’ajustement','coefficient','β of the law');
INSERT INTO "catalogue" VALUES('state_life_expectancy','state_mortality',1,'Life expectancy at one state’s mortality','Espérance de vie à la mortalité d’un état','years','Life expectancy if the fitted rates of `state` held for life; open at 95');
INSERT INTO "catalogue" VALUES('transition_rate','multistate',1,'Transition rate','Force de transition','per person-year','Fitted intensity of `state` (`from>to`) at an exact age');
INSERT INTO "catalogue" VALUES('transition_rate_observed','state_mortality',1,'Observed rate of change of state','Taux observé de changement d’état','per person-year','Changes seen between interviews, counted like deaths');
INSERT INTO "catalogue" VALUES('weighted_expectancy','health',1,'Weighted life expectancy','Espérance de vie pondérée','years','Each state''s years times its weight (Berg)');
INSERT INTO "catalogue" VALUES('years_in_state','health',1,'Years in a state of disability','Années vécues avec incapacité','years','Years still to be lived in `state`; with EVSI they add up to life expectancy');
INSERT INTO "catalogue" VALUES('years_in_state_period','multistate',1,'Period years in a state of disability','Années du moment vécues avec incapacité','years','Years in `state`; with `evsi_period` they add up to `life_expectancy_period`');
CREATE TABLE cause_entries (
	cause TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	declared BOOLEAN NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	parent TEXT NOT NULL, 
	icd10 TEXT NOT NULL, 
	icd9 TEXT NOT NULL, 
	unspecified BOOLEAN NOT NULL, 
	CONSTRAINT pk_cause_entries PRIMARY KEY (cause, load_id), 
	CONSTRAINT fk_cause_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "cause_entries" VALUES('x',2,1,'x','','','','',0);
INSERT INTO "cause_entries" VALUES('x',4,0,'','','','','',0);
INSERT INTO "cause_entries" VALUES('y',11,0,'','','','','',0);
CREATE TABLE computations (
	family TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year_from INTEGER NOT NULL, 
	fingerprint BIGINT NOT NULL, 
	CONSTRAINT pk_computations PRIMARY KEY (family, year, region, year_from)
)
 WITHOUT ROWID

;
INSERT INTO "computations" VALUES('gains',2020,'A',2020,-1729821905361441840);
INSERT INTO "computations" VALUES('gains',2020,'P',2020,-1729821905361441840);
INSERT INTO "computations" VALUES('health',2020,'A',2020,6311893788802060398);
INSERT INTO "computations" VALUES('health',2020,'P',2020,1734313570312364466);
INSERT INTO "computations" VALUES('hospital',2020,'A',2020,-3272706239498905803);
INSERT INTO "computations" VALUES('hospital',2020,'P',2020,-3272706239498905803);
INSERT INTO "computations" VALUES('morbidity',2020,'A',2020,8884739917230394451);
INSERT INTO "computations" VALUES('morbidity',2020,'P',2020,8884739917230394451);
INSERT INTO "computations" VALUES('mortality',2020,'A',2020,-4804792440673375078);
INSERT INTO "computations" VALUES('mortality',2020,'B',2020,-7749625519788477579);
INSERT INTO "computations" VALUES('mortality',2020,'P',2020,-802003337691481002);
INSERT INTO "computations" VALUES('multistate',2018,'A',2018,9033915880746458814);
INSERT INTO "computations" VALUES('multistate',2018,'P',2018,9033915880746458814);
INSERT INTO "computations" VALUES('multistate',2020,'A',2018,5275987688254348875);
INSERT INTO "computations" VALUES('multistate',2020,'P',2018,5275987688254348875);
INSERT INTO "computations" VALUES('state_mortality',2018,'A',2018,-2135545616394089251);
INSERT INTO "computations" VALUES('state_mortality',2018,'P',2018,-2135545616394089251);
INSERT INTO "computations" VALUES('state_mortality',2020,'A',2018,-4357779220781064706);
INSERT INTO "computations" VALUES('state_mortality',2020,'P',2018,-4357779220781064706);
CREATE TABLE death_facts (
	slice_id INTEGER NOT NULL, 
	age INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	age_to INTEGER, 
	deaths DOUBLE, 
	flags TEXT NOT NULL, 
	CONSTRAINT pk_death_facts PRIMARY KEY (slice_id, age, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "death_facts" VALUES(1,0,'A',2020,'female','all','all',44,40.0,'');
INSERT INTO "death_facts" VALUES(1,45,'A',2020,'female','all','all',64,250.0,'');
INSERT INTO "death_facts" VALUES(1,65,'A',2020,'female','all','all',84,1200.0,'');
INSERT INTO "death_facts" VALUES(1,85,'A',2020,'female','all','all',NULL,900.0,'');
INSERT INTO "death_facts" VALUES(2,0,'A',2020,'female','all','x',44,10.0,'');
INSERT INTO "death_facts" VALUES(2,45,'A',2020,'female','all','x',64,62.5,'');
INSERT INTO "death_facts" VALUES(2,65,'A',2020,'female','all','x',84,300.0,'');
INSERT INTO "death_facts" VALUES(2,85,'A',2020,'female','all','x',NULL,225.0,'');
INSERT INTO "death_facts" VALUES(3,0,'A',2020,'female','all','y',44,10.0,'');
INSERT INTO "death_facts" VALUES(3,45,'A',2020,'female','all','y',64,50.0,'');
INSERT INTO "death_facts" VALUES(3,65,'A',2020,'female','all','y',84,NULL,'missing');
INSERT INTO "death_facts" VALUES(3,85,'A',2020,'female','all','y',NULL,90.0,'');
INSERT INTO "death_facts" VALUES(4,0,'A',2020,'female','all','all',44,80.0,'');
INSERT INTO "death_facts" VALUES(4,45,'A',2020,'female','all','all',64,500.0,'');
INSERT INTO "death_facts" VALUES(4,65,'A',2020,'female','all','all',84,2400.0,'');
INSERT INTO "death_facts" VALUES(4,85,'A',2020,'female','all','all',NULL,1800.0,'');
CREATE TABLE delivery_log (
	schedule TEXT NOT NULL, 
	period TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	status TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_attempt DATETIME, 
	sent_at DATETIME, 
	told_at DATETIME, 
	message_id TEXT NOT NULL, 
	content TEXT NOT NULL, 
	detail TEXT NOT NULL, 
	made_at DATETIME NOT NULL, 
	CONSTRAINT pk_delivery_log PRIMARY KEY (schedule, period, recipient)
)
 WITHOUT ROWID

;
INSERT INTO "delivery_log" VALUES('yearly','2026-06-01 08:00','gone@example.org','failed',1,NULL,NULL,NULL,'<2e64c0918d80487ab1a2b88ff5197be4@example.org>','','127.0.0.1:40923 refused the recipient: 550 No such reader','2026-12-19 23:32:55.403284');
INSERT INTO "delivery_log" VALUES('yearly','2026-06-01 08:00','reader@example.org','sent',1,NULL,'2026-12-19 23:33:05.084071',NULL,'<c1af1c2546a4403c870db68ecca53330@example.org>','7c42c09957c98c5ed29d055adee9ff9a79b5d3cbd285c475d2d3e68a5550b38c','accepted by 127.0.0.1:40923','2026-12-19 23:32:55.403284');
CREATE TABLE holds (
	load_id INTEGER NOT NULL, 
	reason TEXT NOT NULL, 
	made_at DATETIME NOT NULL, 
	told_at DATETIME, 
	lifted_at DATETIME, 
	CONSTRAINT pk_holds PRIMARY KEY (load_id), 
	CONSTRAINT fk_holds_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "holds" VALUES(12,'life_expectancy at 0 (A, 2020, female) is revised from 76.55 to 68.24.
life_expectancy at 65 (A, 2020, female) is revised from 16.67 to 11.42.
evsi at 0 (A, 2020, female, gali) is revised from 62.42 to 57.24.
evsi at 65 (A, 2020, female, gali) is revised from 9.52 to 6.79.','2026-12-19 23:33:18.369591',NULL,NULL);
CREATE TABLE hospital_day_facts (
	slice_id INTEGER NOT NULL, 
	age INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	age_to INTEGER, 
	days DOUBLE, 
	flags TEXT NOT NULL, 
	CONSTRAINT pk_hospital_day_facts PRIMARY KEY (slice_id, age, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "hospital_day_facts" VALUES(1,0,'A',2020,'female','all','all',44,60000.0,'');
INSERT INTO "hospital_day_facts" VALUES(1,45,'A',2020,'female','all','all',64,60000.0,'');
INSERT INTO "hospital_day_facts" VALUES(1,65,'A',2020,'female','all','all',84,60000.0,'');
INSERT INTO "hospital_day_facts" VALUES(1,85,'A',2020,'female','all','all',NULL,60000.0,'');
CREATE TABLE life_table_facts (
	slice_id INTEGER NOT NULL, 
	age INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	age_to INTEGER, 
	survivors DOUBLE, 
	person_years DOUBLE, 
	flags TEXT NOT NULL, 
	CONSTRAINT pk_life_table_facts PRIMARY KEY (slice_id, age, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "life_table_facts" VALUES(1,0,'B',2020,'female','all',44,1000.0,44000.0,'');
INSERT INTO "life_table_facts" VALUES(1,45,'B',2020,'female','all',64,950.0,18000.0,'');
INSERT INTO "life_table_facts" VALUES(1,65,'B',2020,'female','all',84,800.0,13000.0,'');
INSERT INTO "life_table_facts" VALUES(1,85,'B',2020,'female','all',NULL,400.0,2400.0,'');
CREATE TABLE life_table_rows (
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	age INTEGER NOT NULL, 
	subgroup TEXT NOT NULL, 
	year_from INTEGER NOT NULL, 
	age_to INTEGER, 
	deaths DOUBLE, 
	exposure DOUBLE, 
	death_rate DOUBLE NOT NULL, 
	death_probability DOUBLE NOT NULL, 
	survivors DOUBLE NOT NULL, 
	person_years DOUBLE NOT NULL, 
	life_expectancy DOUBLE NOT NULL, 
	from_revision INTEGER NOT NULL, 
	CONSTRAINT pk_life_table_rows PRIMARY KEY (region, year, sex, age, subgroup, year_from)
)
 WITHOUT ROWID

;
INSERT INTO "life_table_rows" VALUES('A',2020,'female',0,'all',2020,44,80.0,50000.0,0.0016,0.0694980694980695,100000.0,4.34362934362934343529e+06,6.82432962062591741414e+01,14);
INSERT INTO "life_table_rows" VALUES('A',2020,'female',45,'all',2020,64,500.0,40000.0,1.24999999999999989591e-02,2.22222222222222209886e-01,9.30501930501930473848e+04,1.65422565422565420161e+06,2.66598079561042524679e+01,14);
INSERT INTO "life_table_rows" VALUES('A',2020,'female',65,'all',2020,84,2400.0,30000.0,0.08,0.888888888888889,7.23723723723723669524e+04,8.04137470804137410602e+05,1.14197530864197531745e+01,14);
INSERT INTO "life_table_rows" VALUES('A',2020,'female',85,'all',2020,NULL,1800.0,5000.0,0.36,1.0,8041.37470804137,2.2337151966781580996e+04,2.77777777777777767909e+00,14);
INSERT INTO "life_table_rows" VALUES('B',2020,'female',0,'all',2020,44,NULL,NULL,1.13636363636363630844e-03,0.05,100000.0,4400000.0,77.4,5);
INSERT INTO "life_table_rows" VALUES('B',2020,'female',45,'all',2020,64,NULL,NULL,8.33333333333333321768e-03,1.57894736842105254392e-01,95000.0,1800000.0,35.1578947368421,5);
INSERT INTO "life_table_rows" VALUES('B',2020,'female',65,'all',2020,84,NULL,NULL,3.07692307692307709388e-02,0.5,80000.0,1300000.0,19.25,5);
INSERT INTO "life_table_rows" VALUES('B',2020,'female',85,'all',2020,NULL,NULL,NULL,1.66666666666666657414e-01,1.0,40000.0,240000.0,5.99999999999999911182e+00,5);
CREATE TABLE load_log (
	load_id INTEGER NOT NULL, 
	revision INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	file_name TEXT NOT NULL, 
	sha256 TEXT NOT NULL, 
	source TEXT NOT NULL, 
	mapping TEXT NOT NULL, 
	complete BOOLEAN NOT NULL, 
	row_count INTEGER NOT NULL, 
	notes TEXT NOT NULL, 
	reverted_in INTEGER, 
	CONSTRAINT pk_load_log PRIMARY KEY (load_id), 
	CONSTRAINT fk_load_log_reverted_in FOREIGN KEY(reverted_in) REFERENCES revisions (revision), 
	CONSTRAINT fk_load_log_revision FOREIGN KEY(revision) REFERENCES revisions (revision)
)
 WITHOUT ROWID

;
INSERT INTO "load_log" VALUES(1,1,'regions','DataFrame','a127183c768052d7a30065b4dee05f63e76b6414dba51a2b35a2745410d1e650','Invented data','source = "Invented data"
',0,3,'',NULL);
INSERT INTO "load_log" VALUES(2,2,'causes','DataFrame','98277fc7a69dfc26176005846658c95d6870deb105e7f7956268ebe62af601d5','Invented data','source = "Invented data"
',0,1,'',NULL);
INSERT INTO "load_log" VALUES(3,3,'population','DataFrame','f37c47226f6261b2afeedcc388ec9f2abca02fa58cb59678b2658b4aeae0119b','Invented data','source = "Invented data"
',0,4,'Taken as mid-year figures; for 1 January, give --set basis=jan1.
Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 1 slice new, 0 revised, 0 unchanged.',NULL);
INSERT INTO "load_log" VALUES(4,4,'deaths','DataFrame','3f870d5466f5eae5681a78c896821a478e853031f5fdc14e233da5d6df698e26','Invented data','source = "Invented data"
',0,8,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 2 slices new, 0 revised, 0 unchanged.',NULL);
INSERT INTO "load_log" VALUES(5,5,'life-table','DataFrame','405311aa5da49ebcccf97f93b9bb2242442d8463adfaf4d4461e2f56a03b0c21','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, B: 1 slice new, 0 revised, 0 unchanged.',NULL);
INSERT INTO "load_log" VALUES(6,6,'prevalence','DataFrame','f6c60fc45f82c311cb46fd92fe61a07f5dbc74b21b6e1622d51367f04aa610b0','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 1 slice new, 0 revised, 0 unchanged.
New measure codes: gali.',NULL);
INSERT INTO "load_log" VALUES(7,7,'hospital-days','DataFrame','197ad14a53ebf78596274121a0b21b6243fc6650b21d18ea02bff9f3754e0570','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 1 slice new, 0 revised, 0 unchanged.',NULL);
INSERT INTO "load_log" VALUES(8,8,'survey','DataFrame','1cd776426b674f55f1d3eff537bf23fef25892c53594ad9367fa5f51f704b60c','Invented data','source = "Invented data"
',0,4,'No column of weights: everyone counts the same.
States taken as disability: ill.
2020, A: 1 slice new, 0 revised, 0 unchanged.
New measure codes: adl.',NULL);
INSERT INTO "load_log" VALUES(9,9,'panel','DataFrame','df02efac3138cfbb7d11000f151b2be548fa08ce75f9b2bbca7e1226b9e6e6f7','Invented data','source = "Invented data"
',0,4,'No column of weights: everyone counts the same.
States taken as disability: ill.
2018-2020, A: 2 slices new, 0 revised, 0 unchanged.',NULL);
INSERT INTO "load_log" VALUES(10,10,'prevalence','DataFrame','86d35ea20e4e044479fcc7eea03e1f54ac3dce8723ff15563b09a7625b76869d','','',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 0 slices new, 1 revised, 0 unchanged.',11);
INSERT INTO "load_log" VALUES(11,13,'deaths','DataFrame','a2ec987d111948e6fbb5e6e71cf196d9fc990eb1556dffa8b264cfbb8f5b491a','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
Warning: values missing or suppressed, not taken as 0: 1.
2020, A: 1 slice new, 0 revised, 0 unchanged.
New cause codes: y.',NULL);
INSERT INTO "load_log" VALUES(12,14,'deaths','doubled.csv','35f2e115d08e0cda8f9402909fcedd44281313b4e644b65be1d28b0e4f6ea1b5','','',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 0 slices new, 1 revised, 0 unchanged.
Warning: the deaths of A, 2020, female sum to 4,780, against 2,390 before.',NULL);
CREATE TABLE measure_entries (
	measure TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	declared BOOLEAN NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	weight DOUBLE, 
	reversible BOOLEAN, 
	break_years TEXT NOT NULL, 
	CONSTRAINT pk_measure_entries PRIMARY KEY (measure, load_id, state), 
	CONSTRAINT fk_measure_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "measure_entries" VALUES('adl',8,'',0,'','',NULL,NULL,'');
INSERT INTO "measure_entries" VALUES('adl',9,'',0,'','',NULL,NULL,'');
INSERT INTO "measure_entries" VALUES('gali',6,'',0,'','',NULL,NULL,'');
INSERT INTO "measure_entries" VALUES('gali',10,'',0,'','',NULL,NULL,'');
CREATE TABLE panel_facts (
	slice_id INTEGER NOT NULL, 
	respondent INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	wave TEXT NOT NULL, 
	person TEXT NOT NULL, 
	event_year INTEGER, 
	event_age DOUBLE, 
	state TEXT NOT NULL, 
	weight DOUBLE NOT NULL, 
	CONSTRAINT pk_panel_facts PRIMARY KEY (slice_id, respondent, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "panel_facts" VALUES(1,0,'A',2018,'female','all','adl','2018','a',2018,70.0,'healthy',1.0);
INSERT INTO "panel_facts" VALUES(1,1,'A',2018,'female','all','adl','2018','b',2018,80.0,'ill',1.0);
INSERT INTO "panel_facts" VALUES(2,0,'A',2020,'female','all','adl','2020','a',2020,72.0,'ill',1.0);
INSERT INTO "panel_facts" VALUES(2,1,'A',2020,'female','all','adl','2020','b',2019,81.0,'dead',1.0);
CREATE TABLE past_life_table_rows (
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	age INTEGER NOT NULL, 
	subgroup TEXT NOT NULL, 
	year_from INTEGER NOT NULL, 
	from_revision INTEGER NOT NULL, 
	age_to INTEGER, 
	deaths DOUBLE, 
	exposure DOUBLE, 
	death_rate DOUBLE NOT NULL, 
	death_probability DOUBLE NOT NULL, 
	survivors DOUBLE NOT NULL, 
	person_years DOUBLE NOT NULL, 
	life_expectancy DOUBLE NOT NULL, 
	to_revision INTEGER NOT NULL, 
	CONSTRAINT pk_past_life_table_rows PRIMARY KEY (region, year, sex, age, subgroup, year_from, from_revision)
)
 WITHOUT ROWID

;
INSERT INTO "past_life_table_rows" VALUES('A',2020,'female',0,'all',2020,4,44,40.0,50000.0,8.00000000000000146757e-04,3.53634577603143471224e-02,100000.0,4.42043222003929223845e+06,7.65480180284294391395e+01,14);
INSERT INTO "past_life_table_rows" VALUES('A',2020,'female',45,'all',2020,4,64,250.0,40000.0,6.24999999999999947958e-03,1.17647058823529410132e-01,9.64636542239685659295e+04,1.81578643245117319748e+06,3.35294117647058769198e+01,14);
INSERT INTO "past_life_table_rows" VALUES('A',2020,'female',65,'all',2020,4,84,1200.0,30000.0,4.00000000000000077715e-02,5.71428571428571507873e-01,8.51149890211487363585e+04,1.21592841458783904094e+06,1.66666666666666642981e+01,14);
INSERT INTO "past_life_table_rows" VALUES('A',2020,'female',85,'all',2020,4,NULL,900.0,5000.0,0.18,1.0,3.6477852437635163369e+04,2.02654735764639801339e+05,5.55555555555555535818e+00,14);
CREATE TABLE past_results (
	region TEXT NOT NULL, 
	indicator TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	age INTEGER NOT NULL, 
	cause TEXT NOT NULL, 
	state TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	year_from INTEGER NOT NULL, 
	from_revision INTEGER NOT NULL, 
	value DOUBLE, 
	se DOUBLE, 
	ci_low DOUBLE, 
	ci_high DOUBLE, 
	people DOUBLE, 
	flags TEXT NOT NULL, 
	to_revision INTEGER NOT NULL, 
	CONSTRAINT pk_past_results PRIMARY KEY (region, indicator, year, sex, age, cause, state, measure, subgroup, year_from, from_revision)
)
 WITHOUT ROWID

;
INSERT INTO "past_results" VALUES('A','days_out_of_hospital',2020,'female',0,'','','','all',2020,7,2.78302444651731020709e+04,1.4129177688793259904e+02,2.75533176711610867633e+04,2.81071712591851173785e+04,2390.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital',2020,'female',45,'','','','all',2020,7,1.21679621848739498088e+04,8.95544398487279096326e+01,1.1992438708114785186e+04,1.23434856616331144326e+04,2350.0,'wide_bands',12);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital',2020,'female',65,'','','','all',2020,7,6.03035714285714220762e+03,6.66079307279550505418e+01,5.89980799754561121509e+03,6.16090628816867319971e+03,2100.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',0,'x','','','all',2020,7,2.91292381400651102015e+04,1.45073493119873830892e+02,2.88448993184387363726e+04,2.94135769616914840305e+04,597.5,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',45,'x','','','all',2020,7,1.33200535782625320276e+04,1.04726929201880125219e+02,1.31147925688153700325e+04,1.35253145877096940237e+04,587.5,'wide_bands,mortality_only',12);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',65,'x','','','all',2020,7,6.99743589743589654988e+03,8.89837182896027201195e+01,6.82303101437781697301e+03,7.17184078049397612632e+03,525.0,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital_change',2020,'female',0,'x','','','all',2020,7,1.29899367489200812998e+03,7.91586054221436796751e+01,1.14384565919818942348e+03,1.45414169058582683647e+03,597.5,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital_change',2020,'female',45,'x','','','all',2020,7,1.15209139338858221888e+03,5.72237529278624279527e+01,1.03993489858975340207e+03,1.26424788818741103569e+03,587.5,'wide_bands,mortality_only',12);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital_change',2020,'female',65,'x','','','all',2020,7,9.67078754578754342177e+02,4.9643304405421694982e+01,8.69779665870569260698e+02,1.06437784328693942374e+03,525.0,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',0,'','','gali','all',2020,6,6.24163708705486115508e+01,0.779868884640666,6.08878559439894857536e+01,6.3944885797107737348e+01,2390.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',0,'','','gali','all',2020,10,5.35836126199006059769e+01,NULL,NULL,NULL,2390.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',0,'','','gali','all',2020,11,6.24163708705486115508e+01,0.779868884640666,6.08878559439894857536e+01,6.3944885797107737348e+01,2390.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',45,'','','gali','all',2020,6,2.34621848739495781894e+01,4.62268407268179692959e-01,2.25561554445132514965e+01,2.43682143033859048846e+01,2350.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',45,'','','gali','all',2020,10,2.34705882352941159747e+01,NULL,NULL,NULL,2350.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',45,'','','gali','all',2020,11,2.34621848739495781894e+01,4.62268407268179692959e-01,2.25561554445132514965e+01,2.43682143033859048846e+01,2350.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',65,'','','gali','all',2020,6,9.52380952380952194857e+00,3.31016677006452653131e-01,8.87502875859474649189e+00,1.01725902890242974056e+01,2100.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',65,'','','gali','all',2020,10,1.16666666666666660743e+01,NULL,NULL,NULL,2100.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',65,'','','gali','all',2020,11,9.52380952380952194857e+00,3.31016677006452653131e-01,8.87502875859474649189e+00,1.01725902890242974056e+01,2100.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',85,'','','adl','all',2020,8,0.0,0.0,0.0,0.0,900.0,'extrapolated,bands_joined',14);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',85,'','','gali','all',2020,6,2.2222222222222223209e+00,1.4248432638275071449e-01,1.94295807415058074951e+00,2.5014863702938638923e+00,900.0,'',10);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',85,'','','gali','all',2020,10,3.88888888888888883954e+00,NULL,NULL,NULL,900.0,'no_sample_size',11);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',85,'','','gali','all',2020,11,2.2222222222222223209e+00,1.4248432638275071449e-01,1.94295807415058074951e+00,2.5014863702938638923e+00,900.0,'',14);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',0,'x','','gali','all',2020,6,2.01469740597909918733e+00,1.53993189818034809102e-01,1.71287630007131075338e+00,2.31651851188688739924e+00,597.5,'wide_bands,mortality_only',10);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',0,'x','','gali','all',2020,10,2.53156052663275943359e+00,NULL,NULL,NULL,597.5,'wide_bands,no_sample_size,mortality_only',11);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',0,'x','','gali','all',2020,11,2.01469740597909918733e+00,1.53993189818034809102e-01,1.71287630007131075338e+00,2.31651851188688739924e+00,597.5,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,mortality_only',12);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','gali','all',2020,6,1.67809662454087060723e+00,9.75668325837032446301e-02,1.48686914659116320436e+00,1.8693241024905780101e+00,587.5,'wide_bands,mortality_only',10);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','gali','all',2020,10,2.24935903689195626498e+00,NULL,NULL,NULL,587.5,'wide_bands,no_sample_size,mortality_only',11);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','gali','all',2020,11,1.67809662454087060723e+00,9.75668325837032446301e-02,1.48686914659116320436e+00,1.8693241024905780101e+00,587.5,'wide_bands,mortality_only',12);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',65,'x','','gali','all',2020,6,1.30240130240130369543e+00,7.78484994509680561236e-02,1.14982104722692013432e+00,1.45498155757568725654e+00,525.0,'wide_bands,mortality_only',10);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',65,'x','','gali','all',2020,10,1.8945868945868920008e+00,NULL,NULL,NULL,525.0,'wide_bands,no_sample_size,mortality_only',11);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',65,'x','','gali','all',2020,11,1.30240130240130369543e+00,7.78484994509680561236e-02,1.14982104722692013432e+00,1.45498155757568725654e+00,525.0,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',0,'','','gali','all',2020,6,81.5388464367132,9.54244632534506642684e-01,79.6685613245049,83.4091315489215,2390.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',0,'','','gali','all',2020,10,70.0,NULL,NULL,NULL,2390.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',0,'','','gali','all',2020,11,81.5388464367132,9.54244632534506642684e-01,79.6685613245049,83.4091315489215,2390.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',45,'','','gali','all',2020,6,69.9749373433584,1.30995980258386213179e+00,6.74074633090988299937e+01,7.25424113776179808627e+01,2350.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',45,'','','gali','all',2020,10,70.0,NULL,NULL,NULL,2350.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',45,'','','gali','all',2020,11,69.9749373433584,1.30995980258386213179e+00,6.74074633090988299937e+01,7.25424113776179808627e+01,2350.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',65,'','','gali','all',2020,6,5.7142857142857138796e+01,1.90604815657344039969e+00,5.34070714031742355132e+01,6.08786428825400420788e+01,2100.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',65,'','','gali','all',2020,10,70.0,NULL,NULL,NULL,2100.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',65,'','','gali','all',2020,11,5.7142857142857138796e+01,1.90604815657344039969e+00,5.34070714031742355132e+01,6.08786428825400420788e+01,2100.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',85,'','','adl','all',2020,8,0.0,0.0,0.0,0.0,900.0,'extrapolated,bands_joined',14);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',85,'','','gali','all',2020,6,40.0,2.19089023002066474177e+00,3.57059340550788206769e+01,4.4294065944921179323e+01,900.0,'',10);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',85,'','','gali','all',2020,10,70.0,NULL,NULL,NULL,900.0,'no_sample_size',11);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',85,'','','gali','all',2020,11,40.0,2.19089023002066474177e+00,3.57059340550788206769e+01,4.4294065944921179323e+01,900.0,'',14);
INSERT INTO "past_results" VALUES('A','hospital_days',2020,'female',0,'','','','all',2020,7,1.28919119710752653421e+02,1.36562128562364826223e+00,1.2624255117440901586e+02,1.31595688247096290982e+02,2390.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','hospital_days',2020,'female',45,'','','','all',2020,7,7.86554621848739259331e+01,1.28154692882314202861e+00,7.61436763598826473744e+01,81.1672480098652,2350.0,'wide_bands',12);
INSERT INTO "past_results" VALUES('A','hospital_days',2020,'female',65,'','','','all',2020,7,5.71428571428571316923e+01,1.33527555334805936304e+00,5.45257651488581416296e+01,5.9759949136856121755e+01,2100.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','hospital_days_cause_deleted',2020,'female',0,'x','','','all',2020,7,1.50857562465335149682e+02,2.13269659731052563245e+00,1.46677553944655386436e+02,1.55037570986014912929e+02,597.5,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','hospital_days_cause_deleted',2020,'female',45,'x','','','all',2020,7,100.247480545988,2.09934299052746,9.61328438933575597519e+01,1.04362117198618435057e+02,587.5,'wide_bands,mortality_only',12);
INSERT INTO "past_results" VALUES('A','hospital_days_cause_deleted',2020,'female',65,'x','','','all',2020,7,7.86324786324786231253e+01,2.21472762695477642935e+00,74.2916922480814,8.29732650168758425514e+01,525.0,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','hospital_days_change',2020,'female',0,'x','','','all',2020,7,2.19384427545824962631e+01,1.2440192512204919506e+00,1.95002098261158458569e+01,2.43766756830491466696e+01,597.5,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','hospital_days_change',2020,'female',45,'x','','','all',2020,7,2.15920183611140714674e+01,1.23329843666328375917e+00,1.91747978430644820946e+01,2.40092388791636608398e+01,587.5,'wide_bands,mortality_only',12);
INSERT INTO "past_results" VALUES('A','hospital_days_change',2020,'female',65,'x','','','all',2020,7,2.14896214896214914351e+01,1.29851252601787958695e+00,1.89445837051523184868e+01,2.4034659274090664383e+01,525.0,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','hospital_ratio',2020,'female',0,'','','','all',2020,7,2.15873677446867390022e+02,1.53451031833391704495e+00,2.1286609248902780677e+02,2.18881262404706973252e+02,2390.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','hospital_ratio',2020,'female',45,'','','','all',2020,7,1.54699519230769283245e+02,1.64445425185269455958e+00,1.51476448122914234776e+02,1.57922590338624331705e+02,2350.0,'wide_bands',12);
INSERT INTO "past_results" VALUES('A','hospital_ratio',2020,'female',65,'','','','all',2020,7,1.05531250000000014215e+02,1.43483751015770288894e+00,1.02719020156423795247e+02,1.08343479843576233182e+02,2100.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',0,'x','','','all',2020,7,1.93091003619779286275e+02,2.04847916426403964251e+00,1.89076058234741054778e+02,1.97105949004817517788e+02,597.5,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',45,'x','','','all',2020,7,1.32871704163697444299e+02,1.92814374673329291809e+00,1.29092611863084073321e+02,1.36650796464310815277e+02,587.5,'wide_bands,mortality_only',12);
INSERT INTO "past_results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',65,'x','','','all',2020,7,8.898913043478260931e+01,1.48008669791235591972e+00,8.60882138128775835621e+01,9.18900470566876350665e+01,525.0,'wide_bands,mortality_only',14);
INSERT INTO "past_results" VALUES('A','life_expectancy',2020,'female',0,'','','','all',2020,4,7.65480180284294391395e+01,3.89881923856056411548e-01,7.57838634994483868485e+01,7.73121725574104914349e+01,2390.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','life_expectancy',2020,'female',45,'','','','all',2020,4,3.35294117647058769198e+01,2.48216165945290112571e-01,3.30429170190724903473e+01,3.40159065103392634901e+01,2350.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','life_expectancy',2020,'female',65,'','','','all',2020,4,1.66666666666666642981e+01,1.85788887471740105095e-01,1.63025271384942875845e+01,1.70308061948390410123e+01,2100.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','life_expectancy',2020,'female',85,'','','','all',2020,4,5.55555555555555535818e+00,1.85185185185185174905e-01,5.19259926212221234465e+00,5.91851184898889837171e+00,900.0,'',14);
INSERT INTO "past_results" VALUES('A','life_expectancy_gain',2020,'female',0,'x','','','all',2020,4,3.61651503804678497999e+00,2.19335790568817579071e-01,3.18662478801128257188e+00,4.04640528808228783219e+00,597.5,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','life_expectancy_gain',2020,'female',45,'x','','','all',2020,4,3.21337005270279263413e+00,1.5960727360302578992e-01,2.90054554477023174285e+00,3.52619456063535352541e+00,587.5,'wide_bands',12);
INSERT INTO "past_results" VALUES('A','life_expectancy_gain',2020,'female',65,'x','','','all',2020,4,2.706552706552706411e+00,1.39273967794222186533e-01,2.43358074569203974846e+00,2.97952466741337307354e+00,525.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',0,'','','gali','all',2020,6,0.1,1.34164078649987392882e-02,7.66047162750177479395e-02,1.29537936139508619293e-01,50.0,'',10);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',0,'','','gali','all',2020,10,0.3,NULL,NULL,NULL,NULL,'no_sample_size',11);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',45,'','','gali','all',2020,6,0.2,1.7888543819998319051e-02,1.67224761915607283979e-01,2.37368036708950985724e-01,100.0,'',10);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',45,'','','gali','all',2020,10,0.3,NULL,NULL,NULL,NULL,'no_sample_size',11);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',65,'','','gali','all',2020,6,0.4,2.19089023002066451972e-02,0.357924340333365,4.43604568831695744712e-01,200.0,'',10);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',65,'','','gali','all',2020,10,0.3,NULL,NULL,NULL,NULL,'no_sample_size',11);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',85,'','','gali','all',2020,6,0.6,2.19089023002066451972e-02,5.56395431168304255287e-01,0.642075659666635,200.0,'',10);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',85,'','','gali','all',2020,10,0.3,NULL,NULL,NULL,NULL,'no_sample_size',11);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',0,'','disabled','gali','all',2020,6,1.41316471578808346976e+01,7.38058540047237809922e-01,1.2685079000906036128e+01,1.55782153148556332666e+01,2390.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',0,'','disabled','gali','all',2020,10,2.29644054085288331626e+01,NULL,NULL,NULL,2390.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',0,'','disabled','gali','all',2020,11,1.41316471578808346976e+01,7.38058540047237809922e-01,1.2685079000906036128e+01,1.55782153148556332666e+01,2390.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',45,'','disabled','gali','all',2020,6,1.00672268907563022821e+01,4.49999861865964301266e-01,9.18524336845101352366e+00,1.09492104130615910408e+01,2350.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',45,'','disabled','gali','all',2020,10,1.00588235294117644968e+01,NULL,NULL,NULL,2350.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',45,'','disabled','gali','all',2020,11,1.00672268907563022821e+01,4.49999861865964301266e-01,9.18524336845101352366e+00,1.09492104130615910408e+01,2350.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',65,'','disabled','gali','all',2020,6,7.14285714285714234961e+00,3.30483444018497218852e-01,6.49512149509412850534e+00,7.79059279062015619388e+00,2100.0,'wide_bands',10);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',65,'','disabled','gali','all',2020,10,5.0,NULL,NULL,NULL,2100.0,'wide_bands,no_sample_size',11);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',65,'','disabled','gali','all',2020,11,7.14285714285714234961e+00,3.30483444018497218852e-01,6.49512149509412850534e+00,7.79059279062015619388e+00,2100.0,'wide_bands',14);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',85,'','disabled','gali','all',2020,6,3.33333333333333303727e+00,1.6480441082434804656e-01,3.01032262362426772384e+00,3.6563440430423983507e+00,900.0,'',10);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',85,'','disabled','gali','all',2020,10,1.66666666666666651863e+00,NULL,NULL,NULL,900.0,'no_sample_size',11);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',85,'','disabled','gali','all',2020,11,3.33333333333333303727e+00,1.6480441082434804656e-01,3.01032262362426772384e+00,3.6563440430423983507e+00,900.0,'',14);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',85,'','ill','adl','all',2020,8,5.55555555555555535818e+00,1.85185185185185174905e-01,5.19259926212221234465e+00,5.91851184898889837171e+00,900.0,'extrapolated,bands_joined',14);
CREATE TABLE population_facts (
	slice_id INTEGER NOT NULL, 
	age INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	age_to INTEGER, 
	population DOUBLE, 
	basis TEXT NOT NULL, 
	previous_territory DOUBLE, 
	flags TEXT NOT NULL, 
	CONSTRAINT pk_population_facts PRIMARY KEY (slice_id, age, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "population_facts" VALUES(1,0,'A',2020,'female','all',44,50000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(1,45,'A',2020,'female','all',64,40000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(1,65,'A',2020,'female','all',84,30000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(1,85,'A',2020,'female','all',NULL,5000.0,'midyear',NULL,'');
CREATE TABLE prevalence_facts (
	slice_id INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	age INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	age_to INTEGER, 
	prevalence DOUBLE, 
	n DOUBLE, 
	se DOUBLE, 
	institution_share DOUBLE, 
	flags TEXT NOT NULL, 
	CONSTRAINT pk_prevalence_facts PRIMARY KEY (slice_id, state, age, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "prevalence_facts" VALUES(1,'disabled',0,'A',2020,'female','all','gali','all',44,0.1,500.0,NULL,NULL,'');
INSERT INTO "prevalence_facts" VALUES(1,'disabled',45,'A',2020,'female','all','gali','all',64,0.2,500.0,NULL,NULL,'');
INSERT INTO "prevalence_facts" VALUES(1,'disabled',65,'A',2020,'female','all','gali','all',84,0.4,500.0,NULL,NULL,'');
INSERT INTO "prevalence_facts" VALUES(1,'disabled',85,'A',2020,'female','all','gali','all',NULL,0.6,500.0,NULL,NULL,'');
INSERT INTO "prevalence_facts" VALUES(2,'disabled',0,'A',2020,'female','all','gali','all',44,0.3,NULL,NULL,NULL,'');
INSERT INTO "prevalence_facts" VALUES(2,'disabled',45,'A',2020,'female','all','gali','all',64,0.3,NULL,NULL,NULL,'');
INSERT INTO "prevalence_facts" VALUES(2,'disabled',65,'A',2020,'female','all','gali','all',84,0.3,NULL,NULL,NULL,'');
INSERT INTO "prevalence_facts" VALUES(2,'disabled',85,'A',2020,'female','all','gali','all',NULL,0.3,NULL,NULL,NULL,'');
CREATE TABLE region_entries (
	region TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	declared BOOLEAN NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	parent TEXT NOT NULL, 
	CONSTRAINT pk_region_entries PRIMARY KEY (region, load_id), 
	CONSTRAINT fk_region_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "region_entries" VALUES('A',1,1,'A','','P');
INSERT INTO "region_entries" VALUES('A',3,0,'','','');
INSERT INTO "region_entries" VALUES('A',4,0,'','','');
INSERT INTO "region_entries" VALUES('A',6,0,'','','');
INSERT INTO "region_entries" VALUES('A',7,0,'','','');
INSERT INTO "region_entries" VALUES('A',8,0,'','','');
INSERT INTO "region_entries" VALUES('A',9,0,'','','');
INSERT INTO "region_entries" VALUES('A',10,0,'','','');
INSERT INTO "region_entries" VALUES('A',11,0,'','','');
INSERT INTO "region_entries" VALUES('A',12,0,'','','');
INSERT INTO "region_entries" VALUES('B',1,1,'B','','P');
INSERT INTO "region_entries" VALUES('B',5,0,'','','');
INSERT INTO "region_entries" VALUES('P',1,1,'P','','');
CREATE TABLE release_log (
	release TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	made_at DATETIME NOT NULL, 
	CONSTRAINT pk_release_log PRIMARY KEY (release), 
	CONSTRAINT fk_release_log_revision FOREIGN KEY(revision) REFERENCES revisions (revision)
)
 WITHOUT ROWID

;
INSERT INTO "release_log" VALUES('first',9,'2026-12-19 23:32:29.674192');
INSERT INTO "release_log" VALUES('second',13,'2026-12-19 23:32:54.327716');
CREATE TABLE results (
	region TEXT NOT NULL, 
	indicator TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	age INTEGER NOT NULL, 
	cause TEXT NOT NULL, 
	state TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	year_from INTEGER NOT NULL, 
	value DOUBLE, 
	se DOUBLE, 
	ci_low DOUBLE, 
	ci_high DOUBLE, 
	people DOUBLE, 
	flags TEXT NOT NULL, 
	from_revision INTEGER NOT NULL, 
	CONSTRAINT pk_results PRIMARY KEY (region, indicator, year, sex, age, cause, state, measure, subgroup, year_from)
)
 WITHOUT ROWID

;
INSERT INTO "results" VALUES('A','days_out_of_hospital',2020,'female',0,'','','','all',2020,2.48301637947471244842e+04,1.49678015980174961897e+02,2.45368002741485724971e+04,2.51235273153456764713e+04,4780.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','days_out_of_hospital',2020,'female',65,'','','','all',2020,4.1451388888888886868e+03,2.80226074585861155696e+01,4.09021558751715656396e+03,4.20006219026062080964e+03,4200.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',0,'x','','','all',2020,2.54096840860968040945e+04,1.4733926717586183486e+02,2.51209044289235898755e+04,2.56984637432700183134e+04,597.5,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',0,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',65,'x','','','all',2020,4.4714285714285715587e+03,3.62335228997467524432e+01,4.4004121715120609222e+03,4.54244497134508219476e+03,525.0,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',65,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','days_out_of_hospital_change',2020,'female',0,'x','','','all',2020,5.79520291349679609986e+02,5.46746057681330341901e+01,4.72360033175212947744e+02,6.86680549524146272228e+02,597.5,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','days_out_of_hospital_change',2020,'female',0,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','days_out_of_hospital_change',2020,'female',65,'x','','','all',2020,3.26289682539682871723e+02,1.79842692911888697433e+01,291.041162440683,3.61538202638682719218e+02,525.0,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','days_out_of_hospital_change',2020,'female',65,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','evsi',2020,'female',0,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','evsi',2020,'female',0,'','','gali','all',2020,5.72406427591612754213e+01,7.50027528184273872824e-01,55.7706158165065,5.87106697018160517131e+01,4780.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','evsi',2020,'female',45,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','evsi',2020,'female',45,'','','gali','all',2020,1.95034293552812059147e+01,3.93623474981238063996e-01,1.87319415208484763013e+01,2.02749171897139355289e+01,4700.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','evsi',2020,'female',65,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','evsi',2020,'female',65,'','','gali','all',2020,6.79012345679012252475e+00,2.47311978543839183775e-01,6.30540088589885527881e+00,7.27484602768139,4200.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','evsi',2020,'female',85,'','','adl','all',2020,0.0,0.0,0.0,0.0,1800.0,'extrapolated,bands_joined',14);
INSERT INTO "results" VALUES('A','evsi',2020,'female',85,'','','gali','all',2020,1.11111111111111116045e+00,6.62538659999937634692e-02,9.81255919914580609919e-01,1.24096630230764182201e+00,1800.0,'',14);
INSERT INTO "results" VALUES('A','evsi_from_state',2020,'female',70,'','healthy','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'unsupported_transition,completed_ages',9);
INSERT INTO "results" VALUES('A','evsi_from_state',2020,'female',70,'','ill','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'unsupported_transition,completed_ages',9);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',0,'x','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,mortality_only',8);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',0,'x','','gali','all',2020,1.05397235532306865479e+00,1.1798440268243248763e-01,8.22727175328030080336e-01,1.28521753531810722925e+00,597.5,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',0,'y','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,mortality_only',13);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',0,'y','','gali','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',65,'x','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,mortality_only',8);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',65,'x','','gali','all',2020,4.92789708475984689073e-01,3.1358088316815940777e-02,4.31328984750999178121e-01,5.54250432200970144513e-01,525.0,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',65,'y','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,mortality_only',13);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',65,'y','','gali','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','evsi_period',2020,'female',70,'','','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'unsupported_transition,completed_ages',9);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',0,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',0,'','','gali','all',2020,8.38773124119864093e+01,0.993074076999309,8.19309229870874133894e+01,85.8237018368854,4780.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',45,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',45,'','','gali','all',2020,73.1566760998199,1.38930260041365483125e+00,70.4336930393813,7.58796591602585124292e+01,4700.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',65,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',65,'','','gali','all',2020,5.94594594594594525469e+01,2.13269090028905461409e+00,55.2794621047366,63.6394568141823,4200.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',85,'','','adl','all',2020,0.0,0.0,0.0,0.0,1800.0,'extrapolated,bands_joined',14);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',85,'','','gali','all',2020,40.0,2.19089023002066429768e+00,3.57059340550788206769e+01,4.4294065944921179323e+01,1800.0,'',14);
INSERT INTO "results" VALUES('A','hospital_days',2020,'female',0,'','','','all',2020,9.57001445890334707673e+01,0.690018767553136,94.3477326559726,9.70525565220943349249e+01,4780.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','hospital_days',2020,'female',65,'','','','all',2020,2.5925925925925923821e+01,3.34170568735173423302e-01,2.52709636465117171155e+01,2.65808882053401305265e+01,4200.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','hospital_days_cause_deleted',2020,'female',0,'x','','','all',2020,1.00545112079910097695e+02,7.49255633897326744907e-01,9.90765980222576132536e+01,1.02013626137562582127e+02,597.5,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','hospital_days_cause_deleted',2020,'female',0,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','hospital_days_cause_deleted',2020,'female',65,'x','','','all',2020,3.02521008403361371099e+01,4.70154248217624082251e-01,2.93306154466510875522e+01,3.11735862340211866694e+01,525.0,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','hospital_days_cause_deleted',2020,'female',65,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','hospital_days_change',2020,'female',0,'x','','','all',2020,4.84496749087662692545e+00,2.99782001056491831381e-01,4.25740556559255445279e+00,5.43252941616069939811e+00,597.5,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','hospital_days_change',2020,'female',0,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','hospital_days_change',2020,'female',65,'x','','','all',2020,4.32617491441021329023e+00,2.39067669654247250132e-01,3.85761089201996965059e+00,4.79473893680045737397e+00,525.0,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','hospital_days_change',2020,'female',65,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','hospital_ratio',2020,'female',0,'','','','all',2020,2.5945795485864374542e+02,5.1905580430255593427e-01,2.58440624176244284617e+02,2.604752855410432062e+02,4780.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','hospital_ratio',2020,'female',65,'','','','all',2020,1.59883928571428583611e+02,1.01310326933114058789e+00,1.57898282650919753681e+02,1.61869574491937413536e+02,4200.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',0,'x','','','all',2020,2.5271923776763992465e+02,6.8956240258200840465e-01,2.5136772029348628621e+02,2.54070755241793563069e+02,597.5,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',0,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',65,'x','','','all',2020,1.47805555555555542921e+02,1.16367917750422655842e+00,1.45524786278088072324e+02,150.086324833023,525.0,'wide_bands,mortality_only',14);
INSERT INTO "results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',65,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands,mortality_only',13);
INSERT INTO "results" VALUES('A','life_expectancy',2020,'female',0,'','','','all',2020,6.82432962062591741414e+01,4.11628891190460699522e-01,6.74365184045297212395e+01,6.90500740079886270433e+01,4780.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','life_expectancy',2020,'female',45,'','','','all',2020,2.66598079561042524679e+01,1.97203741725835601794e-01,2.6273295724705075572e+01,2.70463201875034293659e+01,4700.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','life_expectancy',2020,'female',65,'','','','all',2020,1.14197530864197531745e+01,7.7623212485104980951e-02,1.12676143855846468968e+01,1.15718917872548594512e+01,4200.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','life_expectancy',2020,'female',85,'','','','all',2020,2.77777777777777767909e+00,0.0654728501098655,2.64945334959725187218e+00,2.90610220595830348599e+00,1800.0,'',14);
INSERT INTO "results" VALUES('A','life_expectancy_gain',2020,'female',0,'x','','','all',2020,1.59990488388925200524e+00,1.50431405294643549819e-01,1.30506474736800259783e+00,1.89474502041050141265e+00,597.5,'wide_bands',14);
INSERT INTO "results" VALUES('A','life_expectancy_gain',2020,'female',0,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands',13);
INSERT INTO "results" VALUES('A','life_expectancy_gain',2020,'female',65,'x','','','all',2020,0.905176885569043,4.98674550021472387517e-02,8.07438469764162558561e-01,1.00291530137392337351e+00,525.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','life_expectancy_gain',2020,'female',65,'y','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,wide_bands',13);
INSERT INTO "results" VALUES('A','panel_prevalence',2020,'female',70,'','','adl','all',2018,0.5,0.0,0.5,0.5,1.0,'unreliable,completed_ages,confidential',9);
INSERT INTO "results" VALUES('A','panel_prevalence',2020,'female',80,'','','adl','all',2018,1.0,0.0,9.99999999998999911099e-01,1.0,0.0,'completed_ages,confidential',9);
INSERT INTO "results" VALUES('A','panel_transitions',2020,'female',65,'','healthy>ill','adl','all',2018,1.0,NULL,NULL,NULL,1.0,'confidential',9);
INSERT INTO "results" VALUES('A','panel_transitions',2020,'female',65,'','ill>dead','adl','all',2018,0.0,NULL,NULL,NULL,0.0,'',9);
INSERT INTO "results" VALUES('A','panel_transitions',2020,'female',75,'','healthy>ill','adl','all',2018,0.0,NULL,NULL,NULL,0.0,'',9);
INSERT INTO "results" VALUES('A','panel_transitions',2020,'female',75,'','ill>dead','adl','all',2018,1.0,NULL,NULL,NULL,1.0,'confidential',9);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',0,'','','gali','all',2020,0.1,1.34164078649987392882e-02,7.66047162750177479395e-02,1.29537936139508619293e-01,50.0,'',11);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',45,'','','gali','all',2020,0.2,1.7888543819998319051e-02,1.67224761915607283979e-01,2.37368036708950985724e-01,100.0,'',11);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',65,'','','gali','all',2020,0.4,2.19089023002066451972e-02,0.357924340333365,4.43604568831695744712e-01,200.0,'',11);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',70,'','','adl','all',2020,0.0,0.0,0.0,9.99999999999999172103e-13,0.0,'bands_joined',8);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',80,'','','adl','all',2020,1.0,0.0,9.99999999998999911099e-01,1.0,0.0,'extrapolated,bands_joined',8);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',85,'','','gali','all',2020,0.6,2.19089023002066451972e-02,5.56395431168304255287e-01,0.642075659666635,200.0,'',11);
INSERT INTO "results" VALUES('A','state_death_rate',2020,'female',70,'','healthy','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'too_few_events,completed_ages',9);
INSERT INTO "results" VALUES('A','state_death_rate',2020,'female',70,'','ill','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'too_few_events,completed_ages',9);
INSERT INTO "results" VALUES('A','state_life_expectancy',2020,'female',70,'','healthy','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'too_few_events,completed_ages',9);
INSERT INTO "results" VALUES('A','state_life_expectancy',2020,'female',70,'','ill','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'too_few_events,completed_ages',9);
INSERT INTO "results" VALUES('A','transition_rate',2020,'female',70,'','healthy>dead','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'unsupported_transition,completed_ages',9);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',0,'','disabled','gali','all',2020,1.10026534470978916142e+01,6.83195896957785597791e-01,9.66361409467509346882e+00,1.2341692799520689761e+01,4780.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',0,'','ill','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',45,'','disabled','gali','all',2020,7.15637860082304477771e+00,3.75646160539841567072e-01,6.42012565523420430935e+00,7.89263154641188524607e+00,4700.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',45,'','ill','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',65,'','disabled','gali','all',2020,4.62962962962962887303e+00,2.45964740685569033251e-01,4.14754759641918,5.11171166284007760793e+00,4200.0,'wide_bands',14);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',65,'','ill','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',8);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',85,'','disabled','gali','all',2020,1.66666666666666651863e+00,7.2435582280029428559e-02,1.52469553419862102749e+00,1.80863779913471200977e+00,1800.0,'',14);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',85,'','ill','adl','all',2020,2.77777777777777767909e+00,0.0654728501098655,2.64945334959725187218e+00,2.90610220595830348599e+00,1800.0,'extrapolated,bands_joined',14);
INSERT INTO "results" VALUES('B','life_expectancy',2020,'female',0,'','','','all',2020,77.4,NULL,NULL,NULL,NULL,'published_table,no_sample_size',5);
INSERT INTO "results" VALUES('B','life_expectancy',2020,'female',45,'','','','all',2020,35.1578947368421,NULL,NULL,NULL,NULL,'published_table,no_sample_size',5);
INSERT INTO "results" VALUES('B','life_expectancy',2020,'female',65,'','','','all',2020,19.25,NULL,NULL,NULL,NULL,'published_table,no_sample_size',5);
INSERT INTO "results" VALUES('B','life_expectancy',2020,'female',85,'','','','all',2020,5.99999999999999911182e+00,NULL,NULL,NULL,NULL,'published_table,no_sample_size',5);
CREATE TABLE revisions (
	revision INTEGER NOT NULL, 
	made_at DATETIME NOT NULL, 
	action TEXT NOT NULL, 
	detail TEXT NOT NULL, 
	software TEXT NOT NULL, 
	computed BOOLEAN NOT NULL, 
	CONSTRAINT pk_revisions PRIMARY KEY (revision)
)
 WITHOUT ROWID

;
INSERT INTO "revisions" VALUES(1,'2026-12-19 23:31:56.497200','load','regions','1.0.0',1);
INSERT INTO "revisions" VALUES(2,'2026-12-19 23:31:57.094543','load','causes','1.0.0',1);
INSERT INTO "revisions" VALUES(3,'2026-12-19 23:31:57.471740','load','population','1.0.0',1);
INSERT INTO "revisions" VALUES(4,'2026-12-19 23:31:59.094677','load','deaths','1.0.0',1);
INSERT INTO "revisions" VALUES(5,'2026-12-19 23:32:04.202132','load','life-table','1.0.0',1);
INSERT INTO "revisions" VALUES(6,'2026-12-19 23:32:07.307718','load','prevalence','1.0.0',1);
INSERT INTO "revisions" VALUES(7,'2026-12-19 23:32:12.360558','load','hospital-days','1.0.0',1);
INSERT INTO "revisions" VALUES(8,'2026-12-19 23:32:16.707878','load','survey','1.0.0',1);
INSERT INTO "revisions" VALUES(9,'2026-12-19 23:32:23.514321','load','panel','1.0.0',1);
INSERT INTO "revisions" VALUES(10,'2026-12-19 23:32:29.746178','load','prevalence','1.0.0',1);
INSERT INTO "revisions" VALUES(11,'2026-12-19 23:32:35.033649','revert','load 10','1.0.0',1);
INSERT INTO "revisions" VALUES(12,'2026-12-19 23:32:40.152199','settings','ages=[0, 65]','1.0.0',1);
INSERT INTO "revisions" VALUES(13,'2026-12-19 23:32:45.929469','load','deaths','1.0.0',1);
INSERT INTO "revisions" VALUES(14,'2026-12-19 23:33:05.562559','load','deaths','1.0.0',1);
CREATE TABLE schedule_entries (
	schedule TEXT NOT NULL, 
	cron TEXT NOT NULL, 
	timezone TEXT NOT NULL, 
	region TEXT NOT NULL, 
	language TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	attachments TEXT NOT NULL, 
	only_if_changed BOOLEAN NOT NULL, 
	release_only BOOLEAN NOT NULL, 
	covered_until DATETIME NOT NULL, 
	CONSTRAINT pk_schedule_entries PRIMARY KEY (schedule)
)
 WITHOUT ROWID

;
INSERT INTO "schedule_entries" VALUES('yearly','0 8 1 6 *','UTC','A','en','','csv',1,0,'2026-06-01 08:00:00.000000');
CREATE TABLE schedule_recipients (
	schedule TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	CONSTRAINT pk_schedule_recipients PRIMARY KEY (schedule, recipient), 
	CONSTRAINT fk_schedule_recipients_schedule FOREIGN KEY(schedule) REFERENCES schedule_entries (schedule)
)
 WITHOUT ROWID

;
INSERT INTO "schedule_recipients" VALUES('yearly','gone@example.org');
INSERT INTO "schedule_recipients" VALUES('yearly','reader@example.org');
CREATE TABLE setting_changes (
	setting TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	chosen TEXT NOT NULL, 
	CONSTRAINT pk_setting_changes PRIMARY KEY (setting, revision), 
	CONSTRAINT fk_setting_changes_revision FOREIGN KEY(revision) REFERENCES revisions (revision)
)
 WITHOUT ROWID

;
INSERT INTO "setting_changes" VALUES('ages',12,'[0, 65]');
CREATE TABLE slices (
	kind TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	wave TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	slice_id INTEGER NOT NULL, 
	stored_by INTEGER NOT NULL, 
	digest BIGINT NOT NULL, 
	total DOUBLE, 
	basis TEXT NOT NULL, 
	CONSTRAINT pk_slices PRIMARY KEY (kind, year, region, sex, subgroup, measure, cause, wave, load_id)
)
 WITHOUT ROWID

;
INSERT INTO "slices" VALUES('deaths',2020,'A','female','all','','all','',4,1,4,7553297314223848389,2390.0,'');
INSERT INTO "slices" VALUES('deaths',2020,'A','female','all','','all','',12,4,12,8995386837592173147,4780.0,'');
INSERT INTO "slices" VALUES('deaths',2020,'A','female','all','','x','',4,2,4,1180719184229571165,597.5,'');
INSERT INTO "slices" VALUES('deaths',2020,'A','female','all','','y','',11,3,11,4621006534355268627,NULL,'');
INSERT INTO "slices" VALUES('hospital-days',2020,'A','female','all','','all','',7,1,7,-8029497266308934864,240000.0,'');
INSERT INTO "slices" VALUES('life-table',2020,'B','female','all','','','',5,1,5,4906524513074704505,3150.0,'');
INSERT INTO "slices" VALUES('panel',2018,'A','female','all','adl','','2018',9,1,9,2203171973568485381,NULL,'');
INSERT INTO "slices" VALUES('panel',2020,'A','female','all','adl','','2020',9,2,9,2989854467141940079,NULL,'');
INSERT INTO "slices" VALUES('population',2020,'A','female','all','','','',3,1,3,-6302226850472369258,125000.0,'midyear');
INSERT INTO "slices" VALUES('prevalence',2020,'A','female','all','gali','all','',6,1,6,4834126611496415715,1.30000000000000026645e+00,'');
INSERT INTO "slices" VALUES('prevalence',2020,'A','female','all','gali','all','',10,2,10,968219682452315084,1.2,'');
INSERT INTO "slices" VALUES('survey',2020,'A','female','all','adl','','',8,1,8,-99809157893019687,NULL,'');
CREATE TABLE stale (
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	CONSTRAINT pk_stale PRIMARY KEY (region, year)
)
 WITHOUT ROWID

;
CREATE TABLE survey_facts (
	slice_id INTEGER NOT NULL, 
	age INTEGER NOT NULL, 
	respondent INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	age_to INTEGER, 
	state TEXT NOT NULL, 
	weight DOUBLE NOT NULL, 
	stratum TEXT NOT NULL, 
	cluster TEXT NOT NULL, 
	stratum_clusters INTEGER NOT NULL, 
	CONSTRAINT pk_survey_facts PRIMARY KEY (slice_id, age, respondent, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "survey_facts" VALUES(1,70,0,'A',2020,'female','all','adl',70,'healthy',1.0,'','',4);
INSERT INTO "survey_facts" VALUES(1,72,1,'A',2020,'female','all','adl',72,'healthy',1.0,'','',4);
INSERT INTO "survey_facts" VALUES(1,80,2,'A',2020,'female','all','adl',80,'ill',1.0,'','',4);
INSERT INTO "survey_facts" VALUES(1,81,3,'A',2020,'female','all','adl',81,'ill',1.0,'','',4);
CREATE VIEW series AS SELECT results.indicator, results.region, results.year, results.year_from, results.sex, results.subgroup, results.age, results.measure, results.state, results.cause, results.value, results.se, results.ci_low, results.ci_high, catalogue.unit, CASE WHEN (NOT (EXISTS (SELECT * 
FROM stale 
WHERE stale.region = results.region AND stale.year BETWEEN results.year_from AND results.year))) THEN results.flags WHEN (results.flags = '') THEN 'stale' ELSE results.flags || ',stale' END AS flags 
FROM results JOIN catalogue ON catalogue.indicator = results.indicator;
CREATE VIEW series_public AS SELECT results.indicator, results.region, results.year, results.year_from, results.sex, results.subgroup, results.age, results.measure, results.state, results.cause, CASE WHEN (replace(results.flags, 'confidential', '') = results.flags) THEN results.value END AS value, CASE WHEN (replace(results.flags, 'confidential', '') = results.flags) THEN results.se END AS se, CASE WHEN (replace(results.flags, 'confidential', '') = results.flags) THEN results.ci_low END AS ci_low, CASE WHEN (replace(results.flags, 'confidential', '') = results.flags) THEN results.ci_high END AS ci_high, catalogue.unit, CASE WHEN (NOT (EXISTS (SELECT * 
FROM stale 
WHERE stale.region = results.region AND stale.year BETWEEN results.year_from AND results.year))) THEN results.flags WHEN (results.flags = '') THEN 'stale' ELSE results.flags || ',stale' END AS flags 
FROM results JOIN catalogue ON catalogue.indicator = results.indicator;
CREATE VIEW series_history AS SELECT history.indicator, history.region, history.year, history.year_from, history.sex, history.subgroup, history.age, history.measure, history.state, history.cause, history.value, history.se, history.ci_low, history.ci_high, catalogue.unit, history.flags AS flags, (SELECT revisions.made_at 
FROM revisions 
WHERE revisions.revision = history.from_revision) AS valid_from, (SELECT revisions.made_at 
FROM revisions 
WHERE revisions.revision = history.to_revision) AS valid_to, history.from_revision, history.to_revision 
FROM (SELECT results.region AS region, results.indicator AS indicator, results.year AS year, results.sex AS sex, results.age AS age, results.cause AS cause, results.state AS state, results.measure AS measure, results.subgroup AS subgroup, results.year_from AS year_from, results.value AS value, results.se AS se, results.ci_low AS ci_low, results.ci_high AS ci_high, results.people AS people, results.flags AS flags, results.from_revision AS from_revision, CAST(NULL AS INTEGER) AS to_revision 
FROM results UNION ALL SELECT past_results.region AS region, past_results.indicator AS indicator, past_results.year AS year, past_results.sex AS sex, past_results.age AS age, past_results.cause AS cause, past_results.state AS state, past_results.measure AS measure, past_results.subgroup AS subgroup, past_results.year_from AS year_from, past_results.value AS value, past_results.se AS se, past_results.ci_low AS ci_low, past_results.ci_high AS ci_high, past_results.people AS people, past_results.flags AS flags, past_results.from_revision AS from_revision, past_results.to_revision AS to_revision 
FROM past_results) AS history JOIN catalogue ON catalogue.indicator = history.indicator;
CREATE VIEW life_tables AS SELECT life_table_rows.region, life_table_rows.year, life_table_rows.year_from, life_table_rows.sex, life_table_rows.subgroup, life_table_rows.age, life_table_rows.age_to, life_table_rows.deaths, life_table_rows.exposure, life_table_rows.death_rate, life_table_rows.death_probability, life_table_rows.survivors, life_table_rows.person_years, life_table_rows.life_expectancy 
FROM life_table_rows;
CREATE VIEW indicators AS SELECT catalogue.indicator, catalogue.family, catalogue.version, catalogue.name, catalogue.name_fr, catalogue.unit, catalogue.meaning 
FROM catalogue;
CREATE VIEW loads AS SELECT load_log.load_id, load_log.revision, load_log.kind, load_log.file_name, load_log.sha256, load_log.source, load_log.mapping, load_log.complete, load_log.row_count, load_log.notes, (SELECT revisions.made_at 
FROM revisions 
WHERE revisions.revision = load_log.revision) AS loaded_at, (SELECT revisions.made_at 
FROM revisions 
WHERE revisions.revision = load_log.reverted_in) AS reverted_at 
FROM load_log;
CREATE VIEW releases AS SELECT release_log.release, release_log.revision, release_log.made_at 
FROM release_log;
CREATE VIEW settings_history AS SELECT setting_changes.setting, setting_changes.revision, setting_changes.chosen, (SELECT revisions.made_at 
FROM revisions 
WHERE revisions.revision = setting_changes.revision) AS made_at 
FROM setting_changes;
CREATE VIEW deliveries AS SELECT delivery_log.schedule, delivery_log.period, delivery_log.recipient, delivery_log.status, delivery_log.attempts, delivery_log.next_attempt, delivery_log.sent_at, delivery_log.told_at, delivery_log.message_id, delivery_log.content, delivery_log.detail, delivery_log.made_at 
FROM delivery_log;
CREATE VIEW regions AS SELECT ranked.region, ranked.declared, ranked.name, ranked.name_fr, ranked.parent, ranked.load_id 
FROM (SELECT region_entries.region AS region, region_entries.load_id AS load_id, region_entries.declared AS declared, region_entries.name AS name, region_entries.name_fr AS name_fr, region_entries.parent AS parent, rank() OVER (PARTITION BY region_entries.region ORDER BY region_entries.declared DESC, region_entries.load_id DESC) AS place 
FROM region_entries 
WHERE region_entries.load_id IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)) AS ranked 
WHERE ranked.place = 1;
CREATE VIEW causes AS SELECT ranked.cause, ranked.declared, ranked.name, ranked.name_fr, ranked.parent, ranked.icd10, ranked.icd9, ranked.unspecified, ranked.load_id 
FROM (SELECT cause_entries.cause AS cause, cause_entries.load_id AS load_id, cause_entries.declared AS declared, cause_entries.name AS name, cause_entries.name_fr AS name_fr, cause_entries.parent AS parent, cause_entries.icd10 AS icd10, cause_entries.icd9 AS icd9, cause_entries.unspecified AS unspecified, rank() OVER (PARTITION BY cause_entries.cause ORDER BY cause_entries.declared DESC, cause_entries.load_id DESC) AS place 
FROM cause_entries 
WHERE cause_entries.load_id IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)) AS ranked 
WHERE ranked.place = 1;
CREATE VIEW measures AS SELECT ranked.measure, ranked.state, ranked.declared, ranked.name, ranked.name_fr, ranked.weight, ranked.reversible, ranked.break_years, ranked.load_id 
FROM (SELECT measure_entries.measure AS measure, measure_entries.load_id AS load_id, measure_entries.state AS state, measure_entries.declared AS declared, measure_entries.name AS name, measure_entries.name_fr AS name_fr, measure_entries.weight AS weight, measure_entries.reversible AS reversible, measure_entries.break_years AS break_years, rank() OVER (PARTITION BY measure_entries.measure ORDER BY measure_entries.declared DESC, measure_entries.load_id DESC) AS place 
FROM measure_entries 
WHERE measure_entries.load_id IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)) AS ranked 
WHERE ranked.place = 1;
CREATE VIEW population AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, population_facts.age, population_facts.age_to, population_facts.population, population_facts.basis, population_facts.previous_territory, population_facts.flags, current_slices.load_id 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause = 'all' OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'population') AS current_slices JOIN population_facts ON population_facts.slice_id = current_slices.slice_id AND population_facts.region = current_slices.region;
CREATE VIEW deaths AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.cause, death_facts.age, death_facts.age_to, death_facts.deaths, death_facts.flags, current_slices.load_id 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause = 'all' OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'deaths') AS current_slices JOIN death_facts ON death_facts.slice_id = current_slices.slice_id AND death_facts.region = current_slices.region;
CREATE VIEW published_life_tables AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, life_table_facts.age, life_table_facts.age_to, life_table_facts.survivors, life_table_facts.person_years, life_table_facts.flags, current_slices.load_id 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause = 'all' OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'life-table') AS current_slices JOIN life_table_facts ON life_table_facts.slice_id = current_slices.slice_id AND life_table_facts.region = current_slices.region;
CREATE VIEW prevalence AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, current_slices.cause, prevalence_facts.state, prevalence_facts.age, prevalence_facts.age_to, prevalence_facts.prevalence, prevalence_facts.n, prevalence_facts.se, prevalence_facts.institution_share, prevalence_facts.flags, current_slices.load_id 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause = 'all' OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'prevalence') AS current_slices JOIN prevalence_facts ON prevalence_facts.slice_id = current_slices.slice_id AND prevalence_facts.region = current_slices.region;
CREATE VIEW hospital_days AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.cause, hospital_day_facts.age, hospital_day_facts.age_to, hospital_day_facts.days, hospital_day_facts.flags, current_slices.load_id 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause = 'all' OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'hospital-days') AS current_slices JOIN hospital_day_facts ON hospital_day_facts.slice_id = current_slices.slice_id AND hospital_day_facts.region = current_slices.region;
CREATE VIEW survey AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, survey_facts.age, survey_facts.respondent, survey_facts.age_to, survey_facts.state, survey_facts.weight, survey_facts.stratum, survey_facts.cluster, survey_facts.stratum_clusters, current_slices.load_id 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause = 'all' OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'survey') AS current_slices JOIN survey_facts ON survey_facts.slice_id = current_slices.slice_id AND survey_facts.region = current_slices.region;
CREATE VIEW panel AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, current_slices.wave, panel_facts.respondent, panel_facts.person, panel_facts.event_year, panel_facts.event_age, panel_facts.state, panel_facts.weight, current_slices.load_id 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause = 'all' OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'panel') AS current_slices JOIN panel_facts ON panel_facts.slice_id = current_slices.slice_id AND panel_facts.region = current_slices.region;
COMMIT;
