BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE boundary_entries (
	region TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	CONSTRAINT pk_boundary_entries PRIMARY KEY (region, load_id), 
	CONSTRAINT fk_boundary_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "boundary_entries" VALUES('A',12);
CREATE TABLE boundary_points (
	region TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	part INTEGER NOT NULL, 
	ring INTEGER NOT NULL, 
	vertex INTEGER NOT NULL, 
	longitude DOUBLE NOT NULL, 
	latitude DOUBLE NOT NULL, 
	CONSTRAINT pk_boundary_points PRIMARY KEY (region, load_id, part, ring, vertex)
)
 WITHOUT ROWID

;
INSERT INTO "boundary_points" VALUES('A',12,1,1,1,2.0,48.0);
INSERT INTO "boundary_points" VALUES('A',12,1,1,2,3.0,48.0);
INSERT INTO "boundary_points" VALUES('A',12,1,1,3,3.0,49.0);
INSERT INTO "boundary_points" VALUES('A',12,1,1,4,2.0,49.0);
INSERT INTO "boundary_points" VALUES('A',12,1,1,5,2.0,48.0);
CREATE TABLE catalogue (
	indicator TEXT NOT NULL, 
	family TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	meaning TEXT NOT NULL, decimals INTEGER DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_catalogue PRIMARY KEY (indicator)
)
 WITHOUT ROWID

;
INSERT INTO "catalogue" VALUES('avoidable_death_rate','avoidable',1,'Avoidable mortality','Mortalité évitable','per 100,000','Preventable and treatable mortality together',1);
INSERT INTO "catalogue" VALUES('cohort_share','multistate',2,'Fate of a healthy cohort','Devenir d’une cohorte sans incapacité','proportion','Share in each living `state` of those healthy at the panel''s first age',3);
INSERT INTO "catalogue" VALUES('corrected_deaths','morbidity',2,'Corrected deaths','Décès corrigés','deaths','Deaths by age group after unspecified causes are shared out (Ledermann)',0);
INSERT INTO "catalogue" VALUES('crude_death_rate','rates',1,'Crude death rate','Taux brut de mortalité','per 100,000','Deaths per 100,000 person-years; an empty `cause` is all causes',1);
INSERT INTO "catalogue" VALUES('days_out_of_hospital','hospital',2,'Days out of hospital','Jours hors de l’hôpital','days','Days out of hospital over the remaining life',1);
INSERT INTO "catalogue" VALUES('days_out_of_hospital_cause_deleted','hospital',2,'Days out of hospital, without the cause','Jours hors de l’hôpital, sans la cause','days','Days out of hospital over the remaining life, without `cause`',1);
INSERT INTO "catalogue" VALUES('days_out_of_hospital_change','hospital',2,'Days out of hospital, change','Jours hors de l’hôpital, variation','days','Days out of hospital over the remaining life: the change without `cause`, on the same bands',1);
INSERT INTO "catalogue" VALUES('evsi','health',2,'Disability-free life expectancy','Espérance de vie sans incapacité','years','Years still to be lived free of the measure''s disability (Sullivan)',1);
INSERT INTO "catalogue" VALUES('evsi_from_state','multistate',2,'Disability-free life expectancy from a state','Espérance de vie sans incapacité selon l’état initial','years','For someone in `state` at that age',2);
INSERT INTO "catalogue" VALUES('evsi_gain','gains',2,'Gain in disability-free life expectancy','Gain d’espérance de vie sans incapacité','years','Disability-free years gained without the deaths and the disability due to `cause`',2);
INSERT INTO "catalogue" VALUES('evsi_modelled','small_areas',1,'Modelled disability-free life expectancy','Espérance de vie sans incapacité modélisée','years','Sullivan''s method, on modelled death rates and modelled prevalences',1);
INSERT INTO "catalogue" VALUES('evsi_panel_sullivan','multistate',2,'Sullivan’s disability-free life expectancy in the panel','Espérance de vie sans incapacité de Sullivan dans le panel','years','From `panel_prevalence` and the panel''s own mortality, to set beside `evsi_period`',2);
INSERT INTO "catalogue" VALUES('evsi_period','multistate',2,'Period disability-free life expectancy','Espérance de vie sans incapacité du moment','years','From incidence: the by-state expectancies, weighted by period prevalence',2);
INSERT INTO "catalogue" VALUES('evsi_rii','inequality',1,'Relative index of inequality in disability-free life expectancy','Indice relatif d’inégalité de l’EVSI','ratio','The least deprived over the most deprived, on the scale that `subgroup` names',3);
INSERT INTO "catalogue" VALUES('evsi_share','health',2,'Share of life free of disability','Part de la vie sans incapacité','%','EVSI as a percentage of life expectancy',1);
INSERT INTO "catalogue" VALUES('evsi_sii','inequality',1,'Slope index of inequality in disability-free life expectancy','Indice de pente de l’EVSI','years','Years gained from the most deprived to the least, on the scale that `subgroup` names',2);
INSERT INTO "catalogue" VALUES('hospital_days','hospital',2,'Days in hospital','Jours à l’hôpital','days','Days in hospital over the remaining life',1);
INSERT INTO "catalogue" VALUES('hospital_days_cause_deleted','hospital',2,'Days in hospital, without the cause','Jours à l’hôpital, sans la cause','days','Days in hospital over the remaining life, without `cause`',1);
INSERT INTO "catalogue" VALUES('hospital_days_change','hospital',2,'Days in hospital, change','Jours à l’hôpital, variation','days','Days in hospital over the remaining life: the change without `cause`, on the same bands',1);
INSERT INTO "catalogue" VALUES('hospital_ratio','hospital',2,'Days out for each day in hospital','Jours hors de l’hôpital par jour d’hôpital','ratio','Days out of hospital for each day in it',2);
INSERT INTO "catalogue" VALUES('hospital_ratio_cause_deleted','hospital',2,'Days out for each day in hospital, without the cause','Jours hors de l’hôpital par jour d’hôpital, sans la cause','ratio','Days out of hospital for each day in it, without `cause`',2);
INSERT INTO "catalogue" VALUES('life_expectancy','mortality',2,'Life expectancy','Espérance de vie','years','Years still to be lived, at every age of the table',2);
INSERT INTO "catalogue" VALUES('life_expectancy_gain','gains',2,'Gain in life expectancy','Gain d’espérance de vie','years','Years gained without `cause`',2);
INSERT INTO "catalogue" VALUES('life_expectancy_modelled','small_areas',1,'Modelled life expectancy','Espérance de vie modélisée','years','From the area''s deaths and its parent''s death rates; not for rankings or tests',2);
INSERT INTO "catalogue" VALUES('life_expectancy_period','multistate',2,'Life expectancy from the panel','Espérance de vie d’après le panel','years','Of the same synthetic cohort',2);
INSERT INTO "catalogue" VALUES('life_expectancy_rii','inequality',1,'Relative index of inequality in life expectancy','Indice relatif d’inégalité de l’espérance de vie','ratio','The least deprived over the most deprived, on the scale that `subgroup` names',3);
INSERT INTO "catalogue" VALUES('life_expectancy_sii','inequality',1,'Slope index of inequality in life expectancy','Indice de pente de l’espérance de vie','years','Years gained from the most deprived to the least, on the scale that `subgroup` names',2);
INSERT INTO "catalogue" VALUES('linked_incidence','morbidity',2,'Linked incidence','Incidence liée','proportion','Yearly entries into the population statistically linked to `cause`, far wider than diagnosed patients',5);
INSERT INTO "catalogue" VALUES('linked_incidence_mean','morbidity',2,'Linked incidence, all ages','Incidence liée, tous âges','proportion','Yearly entries into the population statistically linked to `cause`, far wider than diagnosed patients. Its mean over ages 15 and above, weighted by population',5);
INSERT INTO "catalogue" VALUES('linked_lethality','morbidity',2,'Linked lethality','Létalité liée','proportion','Death rate of the population statistically linked to `cause`, far wider than diagnosed patients',5);
INSERT INTO "catalogue" VALUES('linked_lethality_mean','morbidity',2,'Linked lethality, all ages','Létalité liée, tous âges','proportion','Death rate of the population statistically linked to `cause`, far wider than diagnosed patients. Its mean over ages 15 and above, weighted by population',5);
INSERT INTO "catalogue" VALUES('linked_prevalence','morbidity',2,'Linked prevalence','Prévalence liée','proportion','Share of the population statistically linked to `cause`, far wider than diagnosed patients',5);
INSERT INTO "catalogue" VALUES('linked_prevalence_mean','morbidity',2,'Linked prevalence, all ages','Prévalence liée, tous âges','proportion','Share of the population statistically linked to `cause`, far wider than diagnosed patients. Its mean over ages 15 and above, weighted by population',5);
INSERT INTO "catalogue" VALUES('model_own_share','small_areas',1,'Share that is the area’s own','Part propre au territoire','proportion','Of the modelled life expectancy or, with a `measure`, of the modelled EVSI: 0 if it is only the parent''s figure, 1 if only the area''s',3);
INSERT INTO "catalogue" VALUES('panel_death_rate','state_mortality',2,'Death rate of the panel','Taux de mortalité du panel','per person-year','The states'' fitted rates, weighted by their exposure',4);
INSERT INTO "catalogue" VALUES('panel_death_rate_ratio','state_mortality',2,'Panel’s death rate over the population’s','Mortalité du panel rapportée à celle de la population','ratio','By the registry''s age bands, over the panel''s years',2);
INSERT INTO "catalogue" VALUES('panel_prevalence','multistate',2,'Prevalence observed in the panel','Prévalence observée dans le panel','proportion','Of any disability, by five-year band, over the interviews of all the waves',3);
INSERT INTO "catalogue" VALUES('panel_transitions','state_mortality',2,'People by change of state','Effectifs selon le changement d’état','people','Unweighted, from an interview to what came next, `lost` included; ages 0, 65, 75 and 85 start groups',0);
INSERT INTO "catalogue" VALUES('period_prevalence','multistate',2,'Period prevalence','Prévalence du moment','proportion','In a synthetic cohort that starts healthy; an empty `state` is any disability',3);
INSERT INTO "catalogue" VALUES('premature_death_rate','rates',1,'Premature death rate','Taux de mortalité prématurée','per 100,000','The standardised death rate under the age limit',1);
INSERT INTO "catalogue" VALUES('prevalence','health',2,'Prevalence of disability','Prévalence de l’incapacité','proportion','By survey band, institutions included; an empty `state` is any disability',3);
INSERT INTO "catalogue" VALUES('preventable_death_rate','avoidable',1,'Preventable mortality','Mortalité évitable par la prévention','per 100,000','The standardised rate of deaths under 75 that prevention could mostly avoid',1);
INSERT INTO "catalogue" VALUES('smr','smr',1,'Standardised mortality ratio','Ratio standardisé de mortalité','per 100 expected','Deaths per 100 expected at the parent region''s rates by age',1);
INSERT INTO "catalogue" VALUES('standardised_death_rate','rates',1,'Standardised death rate','Taux standardisé de mortalité','per 100,000','The death rate that the standard population would have at these rates by age',1);
INSERT INTO "catalogue" VALUES('standardised_prevalence','standardised_prevalence',1,'Standardised prevalence of disability','Prévalence standardisée de l’incapacité','proportion','In the standard population, from `age` on; an empty `state` is any disability',3);
INSERT INTO "catalogue" VALUES('state_death_rate','state_mortality',2,'Fitted death rate by state','Taux de mortalité ajusté selon l’état','per person-year','The same, smoothed by the law of `state_mortality.law`',4);
INSERT INTO "catalogue" VALUES('state_death_rate_observed','state_mortality',2,'Observed death rate by state','Taux de mortalité observé selon l’état','per person-year','By single age and `state` at the interview before',4);
INSERT INTO "catalogue" VALUES('state_fit_intercept','state_mortality',2,'Intercept of the fit','Ordonnée à l’origine de l’ajustement','coefficient','α of the law, for rates per person-year',3);
INSERT INTO "catalogue" VALUES('state_fit_r2','state_mortality',2,'Adjusted R² of the fit','R² ajusté','coefficient','Of the second least-squares fit',3);
INSERT INTO "catalogue" VALUES('state_fit_slope','state_mortality',2,'Slope of the fit','Pente de l’ajustement','coefficient','β of the law',3);
INSERT INTO "catalogue" VALUES('state_life_expectancy','state_mortality',2,'Life expectancy at one state’s mortality','Espérance de vie à la mortalité d’un état','years','Life expectancy if the fitted rates of `state` held for life; open at 95',2);
INSERT INTO "catalogue" VALUES('transition_rate','multistate',2,'Transition rate','Force de transition','per person-year','Fitted intensity of `state` (`from>to`) at an exact age',4);
INSERT INTO "catalogue" VALUES('transition_rate_observed','state_mortality',2,'Observed rate of change of state','Taux observé de changement d’état','per person-year','Changes seen between interviews, counted like deaths',4);
INSERT INTO "catalogue" VALUES('treatable_death_rate','avoidable',1,'Treatable mortality','Mortalité évitable par les soins','per 100,000','The standardised rate of deaths under 75 that timely care could mostly avoid',1);
INSERT INTO "catalogue" VALUES('weighted_expectancy','health',2,'Weighted life expectancy','Espérance de vie pondérée','years','Each state''s years times its weight (Berg)',1);
INSERT INTO "catalogue" VALUES('years_in_state','health',2,'Years in a state of disability','Années vécues avec incapacité','years','Years still to be lived in `state`; with EVSI they add up to life expectancy',1);
INSERT INTO "catalogue" VALUES('years_in_state_period','multistate',2,'Period years in a state of disability','Années du moment vécues avec incapacité','years','Years in `state`; with `evsi_period` they add up to `life_expectancy_period`',2);
INSERT INTO "catalogue" VALUES('years_of_life_lost','rates',1,'Potential years of life lost','Années potentielles de vie perdues','years','The years from each death to the age limit, added up over the period',0);
INSERT INTO "catalogue" VALUES('years_of_life_lost_rate','rates',1,'Rate of years of life lost','Taux d’années de vie perdues','years per 100,000','Potential years of life lost per 100,000 person-years, standardised',0);
CREATE TABLE cause_entries (
	cause TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	declared BOOLEAN NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	parent TEXT NOT NULL, 
	icd10 TEXT NOT NULL, 
	icd9 TEXT NOT NULL, 
	unspecified BOOLEAN NOT NULL, icd11 TEXT DEFAULT '' NOT NULL, whole BOOLEAN, 
	CONSTRAINT pk_cause_entries PRIMARY KEY (cause, load_id), 
	CONSTRAINT fk_cause_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "cause_entries" VALUES('x',2,1,'x','','','I00-I99','',0,'',NULL);
INSERT INTO "cause_entries" VALUES('x',4,0,'','','','','',0,'',NULL);
INSERT INTO "cause_entries" VALUES('x',18,0,'','','','','',0,'',NULL);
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
INSERT INTO "computations" VALUES('avoidable',2019,'A',2017,-7414837185706027273);
INSERT INTO "computations" VALUES('avoidable',2019,'P',2017,658748310374259344);
INSERT INTO "computations" VALUES('avoidable',2019,'Z',2017,7933887598278532428);
INSERT INTO "computations" VALUES('avoidable',2020,'A',2020,-8768877798615518664);
INSERT INTO "computations" VALUES('avoidable',2020,'C',2020,-9140099470841583123);
INSERT INTO "computations" VALUES('avoidable',2020,'CD',2020,8093613839470014990);
INSERT INTO "computations" VALUES('avoidable',2020,'P',2020,-2797611366618907640);
INSERT INTO "computations" VALUES('avoidable',2020,'Q',2020,-6082187160809113985);
INSERT INTO "computations" VALUES('avoidable',2020,'Z',2020,-4063940761922212729);
INSERT INTO "computations" VALUES('gains',2019,'A',2017,-8917563921916069845);
INSERT INTO "computations" VALUES('gains',2019,'P',2017,1442029395572683852);
INSERT INTO "computations" VALUES('gains',2019,'Z',2017,8303954630094369680);
INSERT INTO "computations" VALUES('gains',2020,'A',2020,-4194408499422749478);
INSERT INTO "computations" VALUES('gains',2020,'C',2020,-7475890127796628529);
INSERT INTO "computations" VALUES('gains',2020,'CD',2020,7617039374188800224);
INSERT INTO "computations" VALUES('gains',2020,'P',2020,-651853269787356662);
INSERT INTO "computations" VALUES('gains',2020,'Q',2020,-5552770016331713167);
INSERT INTO "computations" VALUES('gains',2020,'Z',2020,529413290689994319);
INSERT INTO "computations" VALUES('health',2020,'A',2020,-1455704329001077220);
INSERT INTO "computations" VALUES('health',2020,'C',2020,-5312428311367485175);
INSERT INTO "computations" VALUES('health',2020,'CD',2020,5166495073743700518);
INSERT INTO "computations" VALUES('health',2020,'P',2020,-2143827097938188613);
INSERT INTO "computations" VALUES('health',2020,'Q',2020,-7136338411660976201);
INSERT INTO "computations" VALUES('health',2020,'Z',2020,2981067962365113481);
INSERT INTO "computations" VALUES('hospital',2020,'A',2020,8898111126233299652);
INSERT INTO "computations" VALUES('hospital',2020,'P',2020,5358759169496545524);
INSERT INTO "computations" VALUES('hospital',2020,'Z',2020,3797426405862885729);
INSERT INTO "computations" VALUES('inequality',2019,'A',2017,-564904484079335305);
INSERT INTO "computations" VALUES('inequality',2019,'P',2017,7499727689636414480);
INSERT INTO "computations" VALUES('inequality',2019,'Z',2017,1092947801182782412);
INSERT INTO "computations" VALUES('inequality',2020,'A',2020,-5053870905127572346);
INSERT INTO "computations" VALUES('inequality',2020,'B',2020,-5323483077364447292);
INSERT INTO "computations" VALUES('inequality',2020,'C',2020,-1993070396254821485);
INSERT INTO "computations" VALUES('inequality',2020,'CD',2020,1558901283997915324);
INSERT INTO "computations" VALUES('inequality',2020,'P',2020,-5751414428061025247);
INSERT INTO "computations" VALUES('inequality',2020,'Q',2020,-3537606548070283987);
INSERT INTO "computations" VALUES('inequality',2020,'Z',2020,8885503196144201235);
INSERT INTO "computations" VALUES('morbidity',2019,'A',2017,-8606950012264695101);
INSERT INTO "computations" VALUES('morbidity',2019,'P',2017,1779084944899225252);
INSERT INTO "computations" VALUES('morbidity',2019,'Z',2017,9191311316743975288);
INSERT INTO "computations" VALUES('morbidity',2020,'A',2020,-7504549112474247668);
INSERT INTO "computations" VALUES('morbidity',2020,'C',2020,-8020036030351948327);
INSERT INTO "computations" VALUES('morbidity',2020,'CD',2020,7045466733699800634);
INSERT INTO "computations" VALUES('morbidity',2020,'P',2020,-3983382171470786500);
INSERT INTO "computations" VALUES('morbidity',2020,'Q',2020,-5043055983798101429);
INSERT INTO "computations" VALUES('morbidity',2020,'Z',2020,-3022699141086265165);
INSERT INTO "computations" VALUES('mortality',2019,'A',2017,-2282016342190090404);
INSERT INTO "computations" VALUES('mortality',2019,'P',2017,8100228598457310011);
INSERT INTO "computations" VALUES('mortality',2019,'Z',2017,1681890344145902823);
INSERT INTO "computations" VALUES('mortality',2020,'A',2020,-71174697877015661);
INSERT INTO "computations" VALUES('mortality',2020,'B',2020,-5880970762821494545);
INSERT INTO "computations" VALUES('mortality',2020,'C',2020,-546548459373762490);
INSERT INTO "computations" VALUES('mortality',2020,'CD',2020,657481569232401317);
INSERT INTO "computations" VALUES('mortality',2020,'P',2020,-1786250434888359056);
INSERT INTO "computations" VALUES('mortality',2020,'Q',2020,-3253241705348270124);
INSERT INTO "computations" VALUES('mortality',2020,'Z',2020,-4696012444515406548);
INSERT INTO "computations" VALUES('multistate',2018,'A',2018,9198131600138974010);
INSERT INTO "computations" VALUES('multistate',2018,'P',2018,398445312661862215);
INSERT INTO "computations" VALUES('multistate',2018,'Z',2018,4090784088031074334);
INSERT INTO "computations" VALUES('multistate',2020,'A',2018,270799876077798926);
INSERT INTO "computations" VALUES('multistate',2020,'P',2018,1028002169318146758);
INSERT INTO "computations" VALUES('multistate',2020,'Z',2018,6939881666391712878);
INSERT INTO "computations" VALUES('rates',2019,'A',2017,8196141686969146086);
INSERT INTO "computations" VALUES('rates',2019,'P',2017,-2196657432442399103);
INSERT INTO "computations" VALUES('rates',2019,'Z',2017,-8737709980507483811);
INSERT INTO "computations" VALUES('rates',2020,'A',2020,7991936292474977833);
INSERT INTO "computations" VALUES('rates',2020,'C',2020,7602190898821326332);
INSERT INTO "computations" VALUES('rates',2020,'CD',2020,-7424758709370733025);
INSERT INTO "computations" VALUES('rates',2020,'P',2020,3570049271781011481);
INSERT INTO "computations" VALUES('rates',2020,'Q',2020,4841374742725556846);
INSERT INTO "computations" VALUES('rates',2020,'Z',2020,3404233983978299542);
INSERT INTO "computations" VALUES('smr',2019,'A',2017,421453593226424061);
INSERT INTO "computations" VALUES('smr',2019,'P',2017,421453593226424061);
INSERT INTO "computations" VALUES('smr',2019,'Z',2017,7126877597738821921);
INSERT INTO "computations" VALUES('smr',2020,'A',2020,-3039377112135366555);
INSERT INTO "computations" VALUES('smr',2020,'C',2020,-6383097283484171758);
INSERT INTO "computations" VALUES('smr',2020,'CD',2020,-6383097283484171758);
INSERT INTO "computations" VALUES('smr',2020,'P',2020,-3039377112135366555);
INSERT INTO "computations" VALUES('smr',2020,'Q',2020,-6383097283484171758);
INSERT INTO "computations" VALUES('smr',2020,'Z',2020,-3790642482823767830);
INSERT INTO "computations" VALUES('standardised_prevalence',2020,'A',2020,-2675728509871527997);
INSERT INTO "computations" VALUES('standardised_prevalence',2020,'C',2020,-6751020920354957387);
INSERT INTO "computations" VALUES('standardised_prevalence',2020,'CD',2020,6033393312427797658);
INSERT INTO "computations" VALUES('standardised_prevalence',2020,'P',2020,3166611589669037459);
INSERT INTO "computations" VALUES('standardised_prevalence',2020,'Q',2020,-8575035507572100853);
INSERT INTO "computations" VALUES('standardised_prevalence',2020,'Z',2020,1760701038535141712);
INSERT INTO "computations" VALUES('state_mortality',2018,'A',2018,-2220012380724617147);
INSERT INTO "computations" VALUES('state_mortality',2018,'P',2018,-7272976319543663560);
INSERT INTO "computations" VALUES('state_mortality',2018,'Z',2018,-6461575845402309791);
INSERT INTO "computations" VALUES('state_mortality',2020,'A',2018,5252658243130772234);
INSERT INTO "computations" VALUES('state_mortality',2020,'P',2018,6657182610849138258);
INSERT INTO "computations" VALUES('state_mortality',2020,'Z',2018,-65263746159364305);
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
	flags TEXT NOT NULL, preventable_share DOUBLE, treatable_share DOUBLE, uncertain_share DOUBLE, 
	CONSTRAINT pk_death_facts PRIMARY KEY (slice_id, age, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "death_facts" VALUES(1,0,'A',2020,'female','all','all',44,40.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(1,45,'A',2020,'female','all','all',64,250.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(1,65,'A',2020,'female','all','all',84,1200.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(1,85,'A',2020,'female','all','all',NULL,900.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(2,0,'A',2020,'female','all','x',44,10.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(2,45,'A',2020,'female','all','x',64,62.5,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(2,65,'A',2020,'female','all','x',84,300.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(2,85,'A',2020,'female','all','x',NULL,225.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(3,0,'A',2019,'female','all','all',44,120.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(3,45,'A',2019,'female','all','all',64,750.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(3,65,'A',2019,'female','all','all',84,3600.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(3,85,'A',2019,'female','all','all',NULL,2700.0,'',NULL,NULL,NULL);
INSERT INTO "death_facts" VALUES(4,0,'C',2020,'female','all','x',44,40.0,'',0.5,0.5,0.0);
INSERT INTO "death_facts" VALUES(4,45,'C',2020,'female','all','x',64,250.0,'',0.5,0.5,0.0);
INSERT INTO "death_facts" VALUES(4,65,'C',2020,'female','all','x',84,1200.0,'',0.5,0.5,0.0);
INSERT INTO "death_facts" VALUES(4,85,'C',2020,'female','all','x',NULL,900.0,'',0.5,0.5,0.0);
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
	made_at DATETIME NOT NULL, server TEXT DEFAULT '' NOT NULL, 
	CONSTRAINT pk_delivery_log PRIMARY KEY (schedule, period, recipient)
)
 WITHOUT ROWID

;
CREATE TABLE findings (
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	finding TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	share DOUBLE NOT NULL, 
	from_revision INTEGER NOT NULL, 
	CONSTRAINT pk_findings PRIMARY KEY (region, year, finding, kind, cause)
)
 WITHOUT ROWID

;
INSERT INTO "findings" VALUES('Q',2020,'regions','population','all',0.6667,15);
CREATE TABLE grouping_entries (
	grouping TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	member TEXT NOT NULL, 
	spell INTEGER NOT NULL, 
	declared BOOLEAN NOT NULL, 
	region TEXT NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	first_year INTEGER, 
	last_year INTEGER, 
	CONSTRAINT pk_grouping_entries PRIMARY KEY (grouping, load_id, member, spell), 
	CONSTRAINT fk_grouping_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "grouping_entries" VALUES('zones',11,'A',0,1,'Z','','',NULL,NULL);
INSERT INTO "grouping_entries" VALUES('zones',11,'C',0,1,'Z','','',NULL,NULL);
CREATE TABLE health_ratio_facts (
	slice_id INTEGER NOT NULL, 
	age INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	age_to INTEGER, 
	ratio DOUBLE NOT NULL, 
	flags TEXT NOT NULL, 
	CONSTRAINT pk_health_ratio_facts PRIMARY KEY (slice_id, age, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "health_ratio_facts" VALUES(1,90,'A',2020,'female','all','adl',NULL,0.8,'');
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
INSERT INTO "life_table_rows" VALUES('A',2019,'female',0,'all',2017,44,120.0,150000.0,8.00000000000000146757e-04,3.53634577603143471224e-02,100000.0,4.42043222003929223845e+06,7.65480180284294391395e+01,17);
INSERT INTO "life_table_rows" VALUES('A',2019,'female',45,'all',2017,64,750.0,120000.0,6.24999999999999947958e-03,1.17647058823529410132e-01,9.64636542239685659295e+04,1.81578643245117319748e+06,3.35294117647058769198e+01,17);
INSERT INTO "life_table_rows" VALUES('A',2019,'female',65,'all',2017,84,3600.0,90000.0,4.00000000000000077715e-02,5.71428571428571507873e-01,8.51149890211487363585e+04,1.21592841458783904094e+06,1.66666666666666642981e+01,17);
INSERT INTO "life_table_rows" VALUES('A',2019,'female',85,'all',2017,NULL,2700.0,15000.0,0.18,1.0,3.6477852437635163369e+04,2.02654735764639801339e+05,5.55555555555555535818e+00,17);
INSERT INTO "life_table_rows" VALUES('A',2020,'female',0,'all',2020,44,40.0,50000.0,8.00000000000000146757e-04,3.53634577603143471224e-02,100000.0,4.42043222003929223845e+06,7.65480180284294391395e+01,4);
INSERT INTO "life_table_rows" VALUES('A',2020,'female',45,'all',2020,64,250.0,40000.0,6.24999999999999947958e-03,1.17647058823529410132e-01,9.64636542239685659295e+04,1.81578643245117319748e+06,3.35294117647058769198e+01,4);
INSERT INTO "life_table_rows" VALUES('A',2020,'female',65,'all',2020,84,1200.0,30000.0,4.00000000000000077715e-02,5.71428571428571507873e-01,8.51149890211487363585e+04,1.21592841458783904094e+06,1.66666666666666642981e+01,4);
INSERT INTO "life_table_rows" VALUES('A',2020,'female',85,'all',2020,NULL,900.0,5000.0,0.18,1.0,3.6477852437635163369e+04,2.02654735764639801339e+05,5.55555555555555535818e+00,4);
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
	reverted_in INTEGER, warnings TEXT DEFAULT '' NOT NULL, 
	CONSTRAINT pk_load_log PRIMARY KEY (load_id), 
	CONSTRAINT fk_load_log_reverted_in FOREIGN KEY(reverted_in) REFERENCES revisions (revision), 
	CONSTRAINT fk_load_log_revision FOREIGN KEY(revision) REFERENCES revisions (revision)
)
 WITHOUT ROWID

;
INSERT INTO "load_log" VALUES(1,1,'regions','DataFrame','a127183c768052d7a30065b4dee05f63e76b6414dba51a2b35a2745410d1e650','Invented data','source = "Invented data"
',0,3,'',NULL,'');
INSERT INTO "load_log" VALUES(2,2,'causes','DataFrame','2ce25892b167dcbb619037bf22aaff834e2d3da015c32bfe5fdd23980017dbf0','Invented data','source = "Invented data"
',0,1,'',NULL,'');
INSERT INTO "load_log" VALUES(3,3,'population','DataFrame','f37c47226f6261b2afeedcc388ec9f2abca02fa58cb59678b2658b4aeae0119b','Invented data','source = "Invented data"
',0,4,'Taken as mid-year figures; for 1 January, give --set basis=jan1.
Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 1 slice new, 0 revised, 0 unchanged.',NULL,'');
INSERT INTO "load_log" VALUES(4,4,'deaths','DataFrame','3f870d5466f5eae5681a78c896821a478e853031f5fdc14e233da5d6df698e26','Invented data','source = "Invented data"
',0,8,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 2 slices new, 0 revised, 0 unchanged.',NULL,'');
INSERT INTO "load_log" VALUES(5,5,'life-table','DataFrame','405311aa5da49ebcccf97f93b9bb2242442d8463adfaf4d4461e2f56a03b0c21','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, B: 1 slice new, 0 revised, 0 unchanged.',NULL,'');
INSERT INTO "load_log" VALUES(6,6,'prevalence','DataFrame','f6c60fc45f82c311cb46fd92fe61a07f5dbc74b21b6e1622d51367f04aa610b0','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 1 slice new, 0 revised, 0 unchanged.
New measure codes: gali.',NULL,'');
INSERT INTO "load_log" VALUES(7,7,'hospital-days','DataFrame','197ad14a53ebf78596274121a0b21b6243fc6650b21d18ea02bff9f3754e0570','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 1 slice new, 0 revised, 0 unchanged.',NULL,'');
INSERT INTO "load_log" VALUES(8,8,'survey','DataFrame','1cd776426b674f55f1d3eff537bf23fef25892c53594ad9367fa5f51f704b60c','Invented data','source = "Invented data"
',0,4,'No column of weights: everyone counts the same.
States taken as disability: ill.
2020, A: 1 slice new, 0 revised, 0 unchanged.
New measure codes: adl.',NULL,'');
INSERT INTO "load_log" VALUES(9,9,'panel','DataFrame','df02efac3138cfbb7d11000f151b2be548fa08ce75f9b2bbca7e1226b9e6e6f7','Invented data','source = "Invented data"
',0,4,'No column of weights: everyone counts the same.
States taken as disability: ill.
2018-2020, A: 2 slices new, 0 revised, 0 unchanged.',NULL,'');
INSERT INTO "load_log" VALUES(10,10,'regions','DataFrame','71df7d513e29cc39a82128e74d2d63c97d5ab03fe10548ae8b6cc6da8e020016','Invented data','source = "Invented data"
',0,7,'',NULL,'');
INSERT INTO "load_log" VALUES(11,11,'groupings','DataFrame','298ccd40c9724e49894784818ceb3a16103b0467f23a6ec3f335d406b769fa30','Invented data','source = "Invented data"
',0,2,'Grouping zones: Z.',NULL,'');
INSERT INTO "load_log" VALUES(12,12,'boundaries','areas.geojson','e965cda4e58219ff19475382809e0be99ed27f7bc9c6c44b192799fe7feb7c28','Invented data','source = "Invented data"
',0,1,'Read "region" as region: 5 points in all.
1 new, 0 replaced.
Warning: these have no boundary, and will be off the maps: B.',NULL,'Warning: these have no boundary, and will be off the maps: B.');
INSERT INTO "load_log" VALUES(13,13,'standards','DataFrame','09500e79f4394686c70b7d2cc9a5aafcad01ea144e03a7cc91a556a515fcb96d','Invented data','source = "Invented data"
',0,4,'To use it: `evsi settings rates.standard=census`.',NULL,'');
INSERT INTO "load_log" VALUES(14,14,'subgroups','DataFrame','3dfacbf69a28997343d071a5aa9d4bb5c7be79c47a536de281bd8047f4c04a35','Invented data','source = "Invented data"
',0,2,'pay, from the most deprived to the least: low, high.',NULL,'');
INSERT INTO "load_log" VALUES(15,15,'population','DataFrame','846f7e41d6a468910f657624e05218c777ab3f7ce8e4cded867fbeae966dda79','Invented data','source = "Invented data"
',0,12,'Taken as mid-year figures; for 1 January, give --set basis=jan1.
Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, C, D, Q: 3 slices new, 0 revised, 0 unchanged.',NULL,'');
INSERT INTO "load_log" VALUES(16,16,'population','DataFrame','a7bac223f803c592891c037f2ebcb74e8a2d7e0a534ac6cf564a8349e58e5ed1','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2017-2019, A: 1 slice new, 0 revised, 0 unchanged.
Pooled counts are taken as sums over their years. If they are yearly means, load them with --multiply 3.',NULL,'');
INSERT INTO "load_log" VALUES(17,17,'deaths','DataFrame','ac45284bc82cfd5af003974b8968c55a38e98a1e10ba622a334889f06448ea5b','Invented data','source = "Invented data"
',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2017-2019, A: 1 slice new, 0 revised, 0 unchanged.
Pooled counts are taken as sums over their years. If they are yearly means, load them with --multiply 3.',NULL,'');
INSERT INTO "load_log" VALUES(18,18,'deaths','DataFrame','457b52f670260a324bc34516b376a52b5aa54d04b690dd227fa4fdaeb24640a0','Invented data','source = "Invented data"
',0,4,'Warning: these causes are taken to have no other codes: x (I21).
Grouped 1 ICD codes into 1 causes.
Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, C: 1 slice new, 0 revised, 0 unchanged.',NULL,'Warning: these causes are taken to have no other codes: x (I21).');
INSERT INTO "load_log" VALUES(19,19,'health-ratios','DataFrame','59aa2de1d979991b41a4c42537bf705f9192c80d01cb06b334c54d0879e38d82','Invented data','source = "Invented data"
',0,1,'At ages 90+, these ratios take the place of the survey.
2020, A: 1 slice new, 0 revised, 0 unchanged.',NULL,'');
INSERT INTO "load_log" VALUES(20,20,'survey','DataFrame','2afc7579356dbde9ca61b451aa90c6bf4c3dc6a91da182870fbc276a256f5d80','Invented data','source = "Invented data"
',0,6,'Weighted by the column weight, from 1 to 1.
States taken as disability: ill.
Intervals use 6 replicate weights, repwt1 to repwt6: jackknife, scale 0.8333.
2020, C: 1 slice new, 0 revised, 0 unchanged.',NULL,'');
INSERT INTO "load_log" VALUES(21,21,'prevalence','DataFrame','86d35ea20e4e044479fcc7eea03e1f54ac3dce8723ff15563b09a7625b76869d','','',0,4,'Sexes: female. Ages: 0-44, 45-64, 65-84, 85+.
2020, A: 0 slices new, 1 revised, 0 unchanged.',22,'');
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
INSERT INTO "measure_entries" VALUES('adl',19,'',0,'','',NULL,NULL,'');
INSERT INTO "measure_entries" VALUES('adl',20,'',0,'','',NULL,NULL,'');
INSERT INTO "measure_entries" VALUES('gali',6,'',0,'','',NULL,NULL,'');
INSERT INTO "measure_entries" VALUES('gali',21,'',0,'','',NULL,NULL,'');
CREATE TABLE method_changes (
	family TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	version INTEGER NOT NULL, 
	CONSTRAINT pk_method_changes PRIMARY KEY (family, revision)
)
 WITHOUT ROWID

;
INSERT INTO "method_changes" VALUES('avoidable',1,1);
INSERT INTO "method_changes" VALUES('gains',1,2);
INSERT INTO "method_changes" VALUES('health',1,2);
INSERT INTO "method_changes" VALUES('hospital',1,2);
INSERT INTO "method_changes" VALUES('inequality',1,1);
INSERT INTO "method_changes" VALUES('morbidity',1,2);
INSERT INTO "method_changes" VALUES('mortality',1,2);
INSERT INTO "method_changes" VALUES('multistate',1,2);
INSERT INTO "method_changes" VALUES('rates',1,1);
INSERT INTO "method_changes" VALUES('small_areas',1,1);
INSERT INTO "method_changes" VALUES('smr',1,1);
INSERT INTO "method_changes" VALUES('standardised_prevalence',1,1);
INSERT INTO "method_changes" VALUES('state_mortality',1,2);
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
CREATE TABLE past_findings (
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	finding TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	from_revision INTEGER NOT NULL, 
	share DOUBLE NOT NULL, 
	to_revision INTEGER NOT NULL, 
	CONSTRAINT pk_past_findings PRIMARY KEY (region, year, finding, kind, cause, from_revision)
)
 WITHOUT ROWID

;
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
INSERT INTO "past_results" VALUES('A','days_out_of_hospital',2020,'female',45,'','','','all',2020,7,1.21679621848739498088e+04,8.95544398487279096326e+01,1.1992438708114785186e+04,1.23434856616331144326e+04,2350.0,'wide_bands',23);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',45,'x','','','all',2020,7,1.33200535782625320276e+04,1.04726929201880125219e+02,1.31147925688153700325e+04,1.35253145877096940237e+04,587.5,'wide_bands,mortality_only',23);
INSERT INTO "past_results" VALUES('A','days_out_of_hospital_change',2020,'female',45,'x','','','all',2020,7,1.15209139338858221888e+03,5.72237529278624279527e+01,1.03993489858975340207e+03,1.26424788818741103569e+03,587.5,'wide_bands,mortality_only',23);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',0,'','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',0,'','','gali','all',2020,6,6.24163708705486115508e+01,0.779868884640666,6.08878559439894857536e+01,6.3944885797107737348e+01,2390.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',0,'','','gali','all',2020,21,5.35836126199006059769e+01,NULL,NULL,NULL,2390.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',45,'','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',45,'','','gali','all',2020,6,2.34621848739495781894e+01,4.62268407268179637448e-01,2.25561554445132514965e+01,2.43682143033859048846e+01,2350.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',45,'','','gali','all',2020,21,2.34705882352941159747e+01,NULL,NULL,NULL,2350.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',65,'','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',65,'','','gali','all',2020,6,9.52380952380952194857e+00,3.31016677006452653131e-01,8.87502875859474649189e+00,1.01725902890242974056e+01,2100.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',65,'','','gali','all',2020,21,1.16666666666666660743e+01,NULL,NULL,NULL,2100.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',85,'','','adl','all',2020,8,0.0,1.85185185185185186007e+00,0.0,4.67714509439767223142e+00,900.0,'extrapolated,bands_joined',19);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',85,'','','gali','all',2020,6,2.2222222222222223209e+00,1.4248432638275071449e-01,1.94295807415058074951e+00,2.5014863702938638923e+00,900.0,'',21);
INSERT INTO "past_results" VALUES('A','evsi',2020,'female',85,'','','gali','all',2020,21,3.88888888888888883954e+00,NULL,NULL,NULL,900.0,'no_sample_size',22);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',0,'x','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,mortality_only',19);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',0,'x','','gali','all',2020,6,2.01469740597909918733e+00,1.53993189818034809102e-01,1.71287630007131075338e+00,2.31651851188688739924e+00,597.5,'wide_bands,mortality_only',21);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',0,'x','','gali','all',2020,21,2.53156052663275943359e+00,NULL,NULL,NULL,597.5,'wide_bands,no_sample_size,mortality_only',22);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,mortality_only',19);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','adl','all',2020,19,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios,mortality_only',23);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','gali','all',2020,6,1.67809662454087060723e+00,9.75668325837032723857e-02,1.48686914659116320436e+00,1.8693241024905780101e+00,587.5,'wide_bands,mortality_only',21);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','gali','all',2020,21,2.24935903689195626498e+00,NULL,NULL,NULL,587.5,'wide_bands,no_sample_size,mortality_only',22);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',45,'x','','gali','all',2020,22,1.67809662454087060723e+00,9.75668325837032723857e-02,1.48686914659116320436e+00,1.8693241024905780101e+00,587.5,'wide_bands,mortality_only',23);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',65,'x','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,mortality_only',19);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',65,'x','','gali','all',2020,6,1.30240130240130369543e+00,7.78484994509680422458e-02,1.14982104722692013432e+00,1.45498155757568725654e+00,525.0,'wide_bands,mortality_only',21);
INSERT INTO "past_results" VALUES('A','evsi_gain',2020,'female',65,'x','','gali','all',2020,21,1.8945868945868920008e+00,NULL,NULL,NULL,525.0,'wide_bands,no_sample_size,mortality_only',22);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',0,'','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',0,'','','gali','all',2020,6,81.5388464367132,9.54244632534506753707e-01,79.6685613245049,83.4091315489215,2390.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',0,'','','gali','all',2020,21,70.0,NULL,NULL,NULL,2390.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',45,'','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',45,'','','gali','all',2020,6,69.9749373433584,1.30995980258386190975e+00,6.74074633090988299937e+01,7.25424113776179808627e+01,2350.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',45,'','','gali','all',2020,21,70.0,NULL,NULL,NULL,2350.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',65,'','','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',65,'','','gali','all',2020,6,5.7142857142857138796e+01,1.90604815657344062174e+00,5.34070714031742355132e+01,6.08786428825400420788e+01,2100.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',65,'','','gali','all',2020,21,70.0,NULL,NULL,NULL,2100.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',85,'','','adl','all',2020,8,0.0,3.33333333333333357026e+01,0.0,84.1886116991581,900.0,'extrapolated,bands_joined',19);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',85,'','','gali','all',2020,6,40.0,2.19089023002066474177e+00,3.57059340550788206769e+01,4.4294065944921179323e+01,900.0,'',21);
INSERT INTO "past_results" VALUES('A','evsi_share',2020,'female',85,'','','gali','all',2020,21,70.0,NULL,NULL,NULL,900.0,'no_sample_size',22);
INSERT INTO "past_results" VALUES('A','hospital_days',2020,'female',45,'','','','all',2020,7,7.86554621848739259331e+01,1.28154692882314202861e+00,7.61436763598826473744e+01,81.1672480098652,2350.0,'wide_bands',23);
INSERT INTO "past_results" VALUES('A','hospital_days_cause_deleted',2020,'female',45,'x','','','all',2020,7,100.247480545988,2.09934299052746,9.61328438933575597519e+01,1.04362117198618435057e+02,587.5,'wide_bands,mortality_only',23);
INSERT INTO "past_results" VALUES('A','hospital_days_change',2020,'female',45,'x','','','all',2020,7,2.15920183611140714674e+01,1.23329843666328375917e+00,1.91747978430644820946e+01,2.40092388791636608398e+01,587.5,'wide_bands,mortality_only',23);
INSERT INTO "past_results" VALUES('A','hospital_ratio',2020,'female',45,'','','','all',2020,7,1.54699519230769283245e+02,1.64445425185269455958e+00,1.51476448122914234776e+02,1.57922590338624331705e+02,2350.0,'wide_bands',23);
INSERT INTO "past_results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',45,'x','','','all',2020,7,1.32871704163697444299e+02,1.92814374673329291809e+00,1.29092611863084073321e+02,1.36650796464310815277e+02,587.5,'wide_bands,mortality_only',23);
INSERT INTO "past_results" VALUES('A','life_expectancy_gain',2020,'female',45,'x','','','all',2020,4,3.21337005270279263413e+00,1.5960727360302578992e-01,2.90054554477023174285e+00,3.52619456063535352541e+00,587.5,'wide_bands',23);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',0,'','','gali','all',2020,6,0.1,1.34164078649987392882e-02,7.66047162750177479395e-02,1.29537936139508619293e-01,50.0,'',21);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',0,'','','gali','all',2020,21,0.3,NULL,NULL,NULL,NULL,'no_sample_size',22);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',45,'','','gali','all',2020,6,0.2,1.7888543819998319051e-02,1.67224761915607283979e-01,2.37368036708950985724e-01,100.0,'',21);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',45,'','','gali','all',2020,21,0.3,NULL,NULL,NULL,NULL,'no_sample_size',22);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',65,'','','gali','all',2020,6,0.4,2.19089023002066451972e-02,0.357924340333365,4.43604568831695744712e-01,200.0,'',21);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',65,'','','gali','all',2020,21,0.3,NULL,NULL,NULL,NULL,'no_sample_size',22);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',85,'','','gali','all',2020,6,0.6,2.19089023002066451972e-02,5.56395431168304255287e-01,0.642075659666635,200.0,'',21);
INSERT INTO "past_results" VALUES('A','prevalence',2020,'female',85,'','','gali','all',2020,21,0.3,NULL,NULL,NULL,NULL,'no_sample_size',22);
INSERT INTO "past_results" VALUES('A','standardised_prevalence',2020,'female',0,'','','gali','all',2020,6,0.19,9.44097452596923472634e-03,1.71496029950140183029e-01,2.08503970049859821411e-01,650.0,'',21);
INSERT INTO "past_results" VALUES('A','standardised_prevalence',2020,'female',0,'','','gali','all',2020,21,0.3,NULL,NULL,NULL,NULL,'no_sample_size',22);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',0,'','disabled','gali','all',2020,6,1.41316471578808346976e+01,7.38058540047237809922e-01,1.2685079000906036128e+01,1.55782153148556332666e+01,2390.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',0,'','disabled','gali','all',2020,21,2.29644054085288331626e+01,NULL,NULL,NULL,2390.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',0,'','ill','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',45,'','disabled','gali','all',2020,6,1.00672268907563022821e+01,4.49999861865964245755e-01,9.18524336845101352366e+00,1.09492104130615910408e+01,2350.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',45,'','disabled','gali','all',2020,21,1.00588235294117644968e+01,NULL,NULL,NULL,2350.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',45,'','ill','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',65,'','disabled','gali','all',2020,6,7.14285714285714234961e+00,3.30483444018497218852e-01,6.49512149509412850534e+00,7.79059279062015619388e+00,2100.0,'wide_bands',21);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',65,'','disabled','gali','all',2020,21,5.0,NULL,NULL,NULL,2100.0,'wide_bands,no_sample_size',22);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',65,'','ill','adl','all',2020,8,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined',19);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',85,'','disabled','gali','all',2020,6,3.33333333333333303727e+00,1.6480441082434804656e-01,3.01032262362426772384e+00,3.6563440430423983507e+00,900.0,'',21);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',85,'','disabled','gali','all',2020,21,1.66666666666666651863e+00,NULL,NULL,NULL,900.0,'no_sample_size',22);
INSERT INTO "past_results" VALUES('A','years_in_state',2020,'female',85,'','ill','adl','all',2020,8,5.55555555555555535818e+00,1.86108807798535,8.6434851418644953469e-01,5.91851184898889837171e+00,900.0,'extrapolated,bands_joined',19);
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
INSERT INTO "population_facts" VALUES(2,0,'C',2020,'female','all',44,50000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(2,45,'C',2020,'female','all',64,40000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(2,65,'C',2020,'female','all',84,30000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(2,85,'C',2020,'female','all',NULL,5000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(3,0,'D',2020,'female','all',44,50000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(3,45,'D',2020,'female','all',64,40000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(3,65,'D',2020,'female','all',84,30000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(3,85,'D',2020,'female','all',NULL,5000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(4,0,'Q',2020,'female','all',44,150000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(4,45,'Q',2020,'female','all',64,120000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(4,65,'Q',2020,'female','all',84,90000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(4,85,'Q',2020,'female','all',NULL,15000.0,'midyear',NULL,'');
INSERT INTO "population_facts" VALUES(5,0,'A',2019,'female','all',44,150000.0,'exposure',NULL,'');
INSERT INTO "population_facts" VALUES(5,45,'A',2019,'female','all',64,120000.0,'exposure',NULL,'');
INSERT INTO "population_facts" VALUES(5,65,'A',2019,'female','all',84,90000.0,'exposure',NULL,'');
INSERT INTO "population_facts" VALUES(5,85,'A',2019,'female','all',NULL,15000.0,'exposure',NULL,'');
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
	parent TEXT NOT NULL, first_year INTEGER, last_year INTEGER, whole BOOLEAN, merged_into TEXT DEFAULT '' NOT NULL, split_from TEXT DEFAULT '' NOT NULL, 
	CONSTRAINT pk_region_entries PRIMARY KEY (region, load_id), 
	CONSTRAINT fk_region_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "region_entries" VALUES('A',1,1,'A','','P',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',3,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',4,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',6,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',7,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',8,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',9,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',10,1,'A','','P',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',16,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',17,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',19,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('A',21,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('B',1,1,'B','','P',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('B',5,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('B',10,1,'B','','P',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('C',10,1,'C','','Q',NULL,2020,NULL,'CD','');
INSERT INTO "region_entries" VALUES('C',15,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('C',18,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('C',20,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('CD',10,1,'CD','','Q',2021,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('D',10,1,'D','','Q',NULL,2020,NULL,'CD','');
INSERT INTO "region_entries" VALUES('D',15,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('P',1,1,'P','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('P',10,1,'P','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('Q',10,1,'Q','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('Q',15,0,'','','',NULL,NULL,NULL,'','');
INSERT INTO "region_entries" VALUES('Z',11,0,'','','',NULL,NULL,NULL,'','');
CREATE TABLE release_log (
	release TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	made_at DATETIME NOT NULL, 
	CONSTRAINT pk_release_log PRIMARY KEY (release), 
	CONSTRAINT fk_release_log_revision FOREIGN KEY(revision) REFERENCES revisions (revision)
)
 WITHOUT ROWID

;
INSERT INTO "release_log" VALUES('first',20,'2026-12-20 04:40:19.270132');
CREATE TABLE release_setting_log (
	release TEXT NOT NULL, 
	setting TEXT NOT NULL, 
	chosen TEXT NOT NULL, 
	CONSTRAINT pk_release_setting_log PRIMARY KEY (release, setting), 
	CONSTRAINT fk_release_setting_log_release FOREIGN KEY(release) REFERENCES release_log (release)
)
 WITHOUT ROWID

;
INSERT INTO "release_setting_log" VALUES('first','ages','[0, 45, 65]');
INSERT INTO "release_setting_log" VALUES('first','alerts.max_change','2.0');
INSERT INTO "release_setting_log" VALUES('first','cause_deletion.deaths','"observed"');
INSERT INTO "release_setting_log" VALUES('first','cause_deletion.method','"subtract"');
INSERT INTO "release_setting_log" VALUES('first','disclosure.decimals','2');
INSERT INTO "release_setting_log" VALUES('first','disclosure.min_count','5');
INSERT INTO "release_setting_log" VALUES('first','disclosure.strict','false');
INSERT INTO "release_setting_log" VALUES('first','life_table.a0','"andreev-kingkade"');
INSERT INTO "release_setting_log" VALUES('first','life_table.closure','"constant"');
INSERT INTO "release_setting_log" VALUES('first','life_table.method','"chiang"');
INSERT INTO "release_setting_log" VALUES('first','life_table.min_person_years','5000');
INSERT INTO "release_setting_log" VALUES('first','life_table.open_age','"auto"');
INSERT INTO "release_setting_log" VALUES('first','life_table.periods','[1]');
INSERT INTO "release_setting_log" VALUES('first','multistate.healthy_at','40');
INSERT INTO "release_setting_log" VALUES('first','panel.ages','"auto"');
INSERT INTO "release_setting_log" VALUES('first','rates.interval','"dobson"');
INSERT INTO "release_setting_log" VALUES('first','rates.premature_age','75');
INSERT INTO "release_setting_log" VALUES('first','rates.standard','"esp2013"');
INSERT INTO "release_setting_log" VALUES('first','rates.years_lost','"exact"');
INSERT INTO "release_setting_log" VALUES('first','small_areas.model','false');
INSERT INTO "release_setting_log" VALUES('first','state_mortality.fit','"least-squares"');
INSERT INTO "release_setting_log" VALUES('first','state_mortality.law','"power"');
INSERT INTO "release_setting_log" VALUES('first','survey.band_width','5');
INSERT INTO "release_setting_log" VALUES('first','survey.open_age','85');
CREATE TABLE replicate_scale_facts (
	slice_id INTEGER NOT NULL, 
	replicate INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	replicate_method TEXT NOT NULL, 
	replicate_scale DOUBLE NOT NULL, 
	CONSTRAINT pk_replicate_scale_facts PRIMARY KEY (slice_id, replicate, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "replicate_scale_facts" VALUES(2,1,'C',2020,'jackknife',8.3333333333333337034e-01);
INSERT INTO "replicate_scale_facts" VALUES(2,2,'C',2020,'jackknife',8.3333333333333337034e-01);
INSERT INTO "replicate_scale_facts" VALUES(2,3,'C',2020,'jackknife',8.3333333333333337034e-01);
INSERT INTO "replicate_scale_facts" VALUES(2,4,'C',2020,'jackknife',8.3333333333333337034e-01);
INSERT INTO "replicate_scale_facts" VALUES(2,5,'C',2020,'jackknife',8.3333333333333337034e-01);
INSERT INTO "replicate_scale_facts" VALUES(2,6,'C',2020,'jackknife',8.3333333333333337034e-01);
CREATE TABLE replicate_weight_facts (
	slice_id INTEGER NOT NULL, 
	respondent INTEGER NOT NULL, 
	replicate INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	weight DOUBLE NOT NULL, 
	CONSTRAINT pk_replicate_weight_facts PRIMARY KEY (slice_id, respondent, replicate, region, year)
)
 WITHOUT ROWID

;
INSERT INTO "replicate_weight_facts" VALUES(2,0,1,'C',2020,0.0);
INSERT INTO "replicate_weight_facts" VALUES(2,0,2,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,0,3,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,0,4,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,0,5,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,0,6,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,1,1,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,1,2,'C',2020,0.0);
INSERT INTO "replicate_weight_facts" VALUES(2,1,3,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,1,4,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,1,5,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,1,6,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,2,1,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,2,2,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,2,3,'C',2020,0.0);
INSERT INTO "replicate_weight_facts" VALUES(2,2,4,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,2,5,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,2,6,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,3,1,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,3,2,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,3,3,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,3,4,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,3,5,'C',2020,0.0);
INSERT INTO "replicate_weight_facts" VALUES(2,3,6,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,4,1,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,4,2,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,4,3,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,4,4,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,4,5,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,4,6,'C',2020,0.0);
INSERT INTO "replicate_weight_facts" VALUES(2,5,1,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,5,2,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,5,3,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,5,4,'C',2020,0.0);
INSERT INTO "replicate_weight_facts" VALUES(2,5,5,'C',2020,1.2);
INSERT INTO "replicate_weight_facts" VALUES(2,5,6,'C',2020,1.2);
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
INSERT INTO "results" VALUES('A','avoidable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'bands_do_not_fit,codes_too_coarse',4);
INSERT INTO "results" VALUES('A','crude_death_rate',2019,'female',0,'','','','all',2017,1912.0,2.25802273386843168614e+01,1.8679966313082738907e+03,1.95677826191502322221e+03,7170.0,'',17);
INSERT INTO "results" VALUES('A','crude_death_rate',2020,'female',0,'','','','all',2020,1912.0,3.911010099705701748e+01,1.83610586167823362302e+03,1.99022554792963546786e+03,2390.0,'',4);
INSERT INTO "results" VALUES('A','crude_death_rate',2020,'female',0,'x','','','all',2020,478.0,1.955505049852850874e+01,4.40435513633446078067e+02,5.17911713328618930054e+02,597.5,'',4);
INSERT INTO "results" VALUES('A','days_out_of_hospital',2020,'female',0,'','','','all',2020,2.78302444651731020709e+04,1.4129177688793259904e+02,2.75533176711610867633e+04,2.81071712591851173785e+04,2390.0,'wide_bands',7);
INSERT INTO "results" VALUES('A','days_out_of_hospital',2020,'female',65,'','','','all',2020,6.03035714285714220762e+03,6.66079307279550505418e+01,5.89980799754561121509e+03,6.16090628816867319971e+03,2100.0,'wide_bands',7);
INSERT INTO "results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',0,'x','','','all',2020,2.91292381400651102015e+04,1.45073493119873830892e+02,2.88448993184387363726e+04,2.94135769616914840305e+04,597.5,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','days_out_of_hospital_cause_deleted',2020,'female',65,'x','','','all',2020,6.99743589743589654988e+03,8.89837182896027201195e+01,6.82303101437781697301e+03,7.17184078049397612632e+03,525.0,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','days_out_of_hospital_change',2020,'female',0,'x','','','all',2020,1.29899367489200812998e+03,7.91586054221436796751e+01,1.14384565919818942348e+03,1.45414169058582683647e+03,597.5,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','days_out_of_hospital_change',2020,'female',65,'x','','','all',2020,9.67078754578754342177e+02,4.9643304405421694982e+01,8.69779665870569260698e+02,1.06437784328693942374e+03,525.0,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','evsi',2020,'female',0,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','evsi',2020,'female',0,'','','gali','all',2020,6.24163708705486115508e+01,0.779868884640666,6.08878559439894857536e+01,6.3944885797107737348e+01,2390.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','evsi',2020,'female',45,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','evsi',2020,'female',45,'','','gali','all',2020,2.34621848739495781894e+01,4.62268407268179637448e-01,2.25561554445132514965e+01,2.43682143033859048846e+01,2350.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','evsi',2020,'female',65,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','evsi',2020,'female',65,'','','gali','all',2020,9.52380952380952194857e+00,3.31016677006452653131e-01,8.87502875859474649189e+00,1.01725902890242974056e+01,2100.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','evsi',2020,'female',85,'','','adl','all',2020,0.0,1.70127049639237060141e+00,0.0,5.55555251908987735021e+00,900.0,'extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','evsi',2020,'female',85,'','','gali','all',2020,2.2222222222222223209e+00,1.4248432638275071449e-01,1.94295807415058074951e+00,2.5014863702938638923e+00,900.0,'',22);
INSERT INTO "results" VALUES('A','evsi_from_state',2020,'female',70,'','healthy','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'unsupported_transition,completed_ages',9);
INSERT INTO "results" VALUES('A','evsi_from_state',2020,'female',70,'','ill','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'unsupported_transition,completed_ages',9);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',0,'x','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios,mortality_only',19);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',0,'x','','gali','all',2020,2.01469740597909918733e+00,1.53993189818034809102e-01,1.71287630007131075338e+00,2.31651851188688739924e+00,597.5,'wide_bands,mortality_only',22);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',65,'x','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios,mortality_only',19);
INSERT INTO "results" VALUES('A','evsi_gain',2020,'female',65,'x','','gali','all',2020,1.30240130240130369543e+00,7.78484994509680422458e-02,1.14982104722692013432e+00,1.45498155757568725654e+00,525.0,'wide_bands,mortality_only',22);
INSERT INTO "results" VALUES('A','evsi_period',2020,'female',70,'','','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'unsupported_transition,completed_ages',9);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',0,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',0,'','','gali','all',2020,81.5388464367132,9.54244632534506753707e-01,79.6685613245049,83.4091315489215,2390.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',45,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',45,'','','gali','all',2020,69.9749373433584,1.30995980258386190975e+00,6.74074633090988299937e+01,7.25424113776179808627e+01,2350.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',65,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',65,'','','gali','all',2020,5.7142857142857138796e+01,1.90604815657344062174e+00,5.34070714031742355132e+01,6.08786428825400420788e+01,2100.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',85,'','','adl','all',2020,0.0,3.06228689350626694922e+01,0.0,99.9999453436178,900.0,'extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','evsi_share',2020,'female',85,'','','gali','all',2020,40.0,2.19089023002066474177e+00,3.57059340550788206769e+01,4.4294065944921179323e+01,900.0,'',22);
INSERT INTO "results" VALUES('A','hospital_days',2020,'female',0,'','','','all',2020,1.28919119710752653421e+02,1.36562128562364826223e+00,1.2624255117440901586e+02,1.31595688247096290982e+02,2390.0,'wide_bands',7);
INSERT INTO "results" VALUES('A','hospital_days',2020,'female',65,'','','','all',2020,5.71428571428571316923e+01,1.33527555334805936304e+00,5.45257651488581416296e+01,5.9759949136856121755e+01,2100.0,'wide_bands',7);
INSERT INTO "results" VALUES('A','hospital_days_cause_deleted',2020,'female',0,'x','','','all',2020,1.50857562465335149682e+02,2.13269659731052563245e+00,1.46677553944655386436e+02,1.55037570986014912929e+02,597.5,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','hospital_days_cause_deleted',2020,'female',65,'x','','','all',2020,7.86324786324786231253e+01,2.21472762695477642935e+00,74.2916922480814,8.29732650168758425514e+01,525.0,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','hospital_days_change',2020,'female',0,'x','','','all',2020,2.19384427545824962631e+01,1.2440192512204919506e+00,1.95002098261158458569e+01,2.43766756830491466696e+01,597.5,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','hospital_days_change',2020,'female',65,'x','','','all',2020,2.14896214896214914351e+01,1.29851252601787958695e+00,1.89445837051523184868e+01,2.4034659274090664383e+01,525.0,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','hospital_ratio',2020,'female',0,'','','','all',2020,2.15873677446867390022e+02,1.53451031833391704495e+00,2.1286609248902780677e+02,2.18881262404706973252e+02,2390.0,'wide_bands',7);
INSERT INTO "results" VALUES('A','hospital_ratio',2020,'female',65,'','','','all',2020,1.05531250000000014215e+02,1.43483751015770288894e+00,1.02719020156423795247e+02,1.08343479843576233182e+02,2100.0,'wide_bands',7);
INSERT INTO "results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',0,'x','','','all',2020,1.93091003619779286275e+02,2.04847916426403964251e+00,1.89076058234741054778e+02,1.97105949004817517788e+02,597.5,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','hospital_ratio_cause_deleted',2020,'female',65,'x','','','all',2020,8.898913043478260931e+01,1.48008669791235591972e+00,8.60882138128775835621e+01,9.18900470566876350665e+01,525.0,'wide_bands,mortality_only',7);
INSERT INTO "results" VALUES('A','life_expectancy',2019,'female',0,'','','','all',2017,7.65480180284294391395e+01,2.25098433690463367584e-01,7.61068332054197469469e+01,7.69892028514391313365e+01,7170.0,'wide_bands',17);
INSERT INTO "results" VALUES('A','life_expectancy',2019,'female',45,'','','','all',2017,3.35294117647058769198e+01,1.43307670225730043878e-01,3.3248533892355105479e+01,3.38102896370566483605e+01,7050.0,'wide_bands',17);
INSERT INTO "results" VALUES('A','life_expectancy',2019,'female',65,'','','','all',2017,1.66666666666666642981e+01,1.0726526419425022607e-01,1.6456430612053761564e+01,1.68769027212795670318e+01,6300.0,'wide_bands',17);
INSERT INTO "results" VALUES('A','life_expectancy',2019,'female',85,'','','','all',2017,5.55555555555555535818e+00,1.06916716516597370967e-01,5.34600264183774598336e+00,5.76510846927336473299e+00,2700.0,'',17);
INSERT INTO "results" VALUES('A','life_expectancy',2020,'female',0,'','','','all',2020,7.65480180284294391395e+01,3.89881923856056411548e-01,7.57838634994483868485e+01,7.73121725574104914349e+01,2390.0,'wide_bands',4);
INSERT INTO "results" VALUES('A','life_expectancy',2020,'female',45,'','','','all',2020,3.35294117647058769198e+01,2.48216165945290112571e-01,3.30429170190724903473e+01,3.40159065103392634901e+01,2350.0,'wide_bands',4);
INSERT INTO "results" VALUES('A','life_expectancy',2020,'female',65,'','','','all',2020,1.66666666666666642981e+01,1.85788887471740105095e-01,1.63025271384942875845e+01,1.70308061948390410123e+01,2100.0,'wide_bands',4);
INSERT INTO "results" VALUES('A','life_expectancy',2020,'female',85,'','','','all',2020,5.55555555555555535818e+00,1.85185185185185174905e-01,5.19259926212221234465e+00,5.91851184898889837171e+00,900.0,'',4);
INSERT INTO "results" VALUES('A','life_expectancy_gain',2020,'female',0,'x','','','all',2020,3.61651503804678497999e+00,2.19335790568817579071e-01,3.18662478801128257188e+00,4.04640528808228783219e+00,597.5,'wide_bands',4);
INSERT INTO "results" VALUES('A','life_expectancy_gain',2020,'female',65,'x','','','all',2020,2.706552706552706411e+00,1.39273967794222186533e-01,2.43358074569203974846e+00,2.97952466741337307354e+00,525.0,'wide_bands',4);
INSERT INTO "results" VALUES('A','panel_prevalence',2020,'female',70,'','','adl','all',2018,0.5,NULL,NULL,NULL,1.0,'unreliable,no_degrees_of_freedom,completed_ages,confidential',9);
INSERT INTO "results" VALUES('A','panel_prevalence',2020,'female',80,'','','adl','all',2018,1.0,NULL,NULL,NULL,1.0,'unreliable,no_degrees_of_freedom,completed_ages,confidential',9);
INSERT INTO "results" VALUES('A','panel_transitions',2020,'female',65,'','healthy>ill','adl','all',2018,1.0,NULL,NULL,NULL,1.0,'confidential',9);
INSERT INTO "results" VALUES('A','panel_transitions',2020,'female',65,'','ill>dead','adl','all',2018,0.0,NULL,NULL,NULL,0.0,'',9);
INSERT INTO "results" VALUES('A','panel_transitions',2020,'female',75,'','healthy>ill','adl','all',2018,0.0,NULL,NULL,NULL,0.0,'',9);
INSERT INTO "results" VALUES('A','panel_transitions',2020,'female',75,'','ill>dead','adl','all',2018,1.0,NULL,NULL,NULL,1.0,'confidential',9);
INSERT INTO "results" VALUES('A','premature_death_rate',2019,'female',0,'','','','all',2017,NULL,NULL,NULL,NULL,2700.0,'bands_do_not_fit',17);
INSERT INTO "results" VALUES('A','premature_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,900.0,'bands_do_not_fit',4);
INSERT INTO "results" VALUES('A','premature_death_rate',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,225.0,'bands_do_not_fit',4);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',0,'','','gali','all',2020,0.1,1.34164078649987392882e-02,7.66047162750177479395e-02,1.29537936139508619293e-01,50.0,'',22);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',45,'','','gali','all',2020,0.2,1.7888543819998319051e-02,1.67224761915607283979e-01,2.37368036708950985724e-01,100.0,'',22);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',65,'','','gali','all',2020,0.4,2.19089023002066451972e-02,0.357924340333365,4.43604568831695744712e-01,200.0,'',22);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',70,'','','adl','all',2020,0.0,3.3333333333333337034e-01,0.0,0.841886116991581,2.0,'unreliable,bands_joined,confidential',8);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',80,'','','adl','all',2020,1.0,3.3333333333333337034e-01,1.58113883008418970588e-01,1.0,2.0,'unreliable,extrapolated,bands_joined,confidential',8);
INSERT INTO "results" VALUES('A','prevalence',2020,'female',85,'','','gali','all',2020,0.6,2.19089023002066451972e-02,5.56395431168304255287e-01,0.642075659666635,200.0,'',22);
INSERT INTO "results" VALUES('A','preventable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'bands_do_not_fit,codes_too_coarse',4);
INSERT INTO "results" VALUES('A','standardised_death_rate',2019,'female',0,'','','','all',2017,1338.825,1.59866183190122406192e+01,1.30767097088089440147e+03,1.37052764725359270414e+03,7170.0,'wide_bands',17);
INSERT INTO "results" VALUES('A','standardised_death_rate',2020,'female',0,'','','','all',2020,1338.825,2.76896351697405584957e+01,1.28509256392652446263e+03,1.39420805521859051626e+03,2390.0,'wide_bands',4);
INSERT INTO "results" VALUES('A','standardised_death_rate',2020,'female',0,'x','','','all',2020,334.70625,1.38448175848702792478e+01,3.08110897487183876819e+02,3.62963420216765428002e+02,597.5,'wide_bands',4);
INSERT INTO "results" VALUES('A','standardised_prevalence',2020,'female',0,'','','gali','all',2020,0.19,9.44097452596923472634e-03,1.71496029950140183029e-01,2.08503970049859821411e-01,650.0,'',22);
INSERT INTO "results" VALUES('A','standardised_prevalence',2020,'female',70,'','','adl','all',2020,3.57142857142857150787e-01,2.45134050975880979361e-01,2.00987996346043695794e-02,8.81616215123222302096e-01,2.0,'unreliable,extrapolated,bands_joined,confidential',8);
INSERT INTO "results" VALUES('A','state_death_rate',2020,'female',70,'','healthy','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'too_few_events,completed_ages',9);
INSERT INTO "results" VALUES('A','state_death_rate',2020,'female',70,'','ill','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'too_few_events,completed_ages',9);
INSERT INTO "results" VALUES('A','state_life_expectancy',2020,'female',70,'','healthy','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'too_few_events,completed_ages',9);
INSERT INTO "results" VALUES('A','state_life_expectancy',2020,'female',70,'','ill','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'too_few_events,completed_ages',9);
INSERT INTO "results" VALUES('A','transition_rate',2020,'female',70,'','healthy>dead','adl','all',2018,NULL,NULL,NULL,NULL,NULL,'unsupported_transition,completed_ages',9);
INSERT INTO "results" VALUES('A','treatable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'bands_do_not_fit,codes_too_coarse',4);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',0,'','disabled','gali','all',2020,1.41316471578808346976e+01,7.38058540047237809922e-01,1.2685079000906036128e+01,1.55782153148556332666e+01,2390.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',0,'','ill','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',45,'','disabled','gali','all',2020,1.00672268907563022821e+01,4.49999861865964245755e-01,9.18524336845101352366e+00,1.09492104130615910408e+01,2350.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',45,'','ill','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',65,'','disabled','gali','all',2020,7.14285714285714234961e+00,3.30483444018497218852e-01,6.49512149509412850534e+00,7.79059279062015619388e+00,2100.0,'wide_bands',22);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',65,'','ill','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'below_survey_age,wide_bands,extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',85,'','disabled','gali','all',2020,3.33333333333333303727e+00,1.6480441082434804656e-01,3.01032262362426772384e+00,3.6563440430423983507e+00,900.0,'',22);
INSERT INTO "results" VALUES('A','years_in_state',2020,'female',85,'','ill','adl','all',2020,5.55555555555555535818e+00,1.71131962377202162528e+00,0.0,5.91851184898889837171e+00,900.0,'extrapolated,bands_straddle,bands_joined,extended_by_ratios',19);
INSERT INTO "results" VALUES('A','years_of_life_lost',2019,'female',0,'','','','all',2017,NULL,NULL,NULL,NULL,2700.0,'bands_do_not_fit',17);
INSERT INTO "results" VALUES('A','years_of_life_lost',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,900.0,'bands_do_not_fit',4);
INSERT INTO "results" VALUES('A','years_of_life_lost',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,225.0,'bands_do_not_fit',4);
INSERT INTO "results" VALUES('A','years_of_life_lost_rate',2019,'female',0,'','','','all',2017,NULL,NULL,NULL,NULL,2700.0,'bands_do_not_fit',17);
INSERT INTO "results" VALUES('A','years_of_life_lost_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,900.0,'bands_do_not_fit',4);
INSERT INTO "results" VALUES('A','years_of_life_lost_rate',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,225.0,'bands_do_not_fit',4);
INSERT INTO "results" VALUES('B','life_expectancy',2020,'female',0,'','','','all',2020,77.4,NULL,NULL,NULL,NULL,'published_table,no_sample_size',5);
INSERT INTO "results" VALUES('B','life_expectancy',2020,'female',45,'','','','all',2020,35.1578947368421,NULL,NULL,NULL,NULL,'published_table,no_sample_size',5);
INSERT INTO "results" VALUES('B','life_expectancy',2020,'female',65,'','','','all',2020,19.25,NULL,NULL,NULL,NULL,'published_table,no_sample_size',5);
INSERT INTO "results" VALUES('B','life_expectancy',2020,'female',85,'','','','all',2020,5.99999999999999911182e+00,NULL,NULL,NULL,NULL,'published_table,no_sample_size',5);
INSERT INTO "results" VALUES('C','avoidable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,bands_do_not_fit',18);
INSERT INTO "results" VALUES('C','crude_death_rate',2020,'female',0,'x','','','all',2020,1912.0,3.911010099705701748e+01,1.83610586167823362302e+03,1.99022554792963546786e+03,2390.0,'',18);
INSERT INTO "results" VALUES('C','premature_death_rate',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,900.0,'bands_do_not_fit',18);
INSERT INTO "results" VALUES('C','prevalence',2020,'female',66,'','','adl','all',2020,0.5,2.23606797749978936096e-01,9.43903273443440909984e-02,9.05609672655655839612e-01,3.0,'unreliable,confidential',20);
INSERT INTO "results" VALUES('C','prevalence',2020,'female',70,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'no_open_band',20);
INSERT INTO "results" VALUES('C','preventable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,bands_do_not_fit',18);
INSERT INTO "results" VALUES('C','standardised_death_rate',2020,'female',0,'x','','','all',2020,1338.825,2.76896351697405584957e+01,1.28509256392652446263e+03,1.39420805521859051626e+03,2390.0,'wide_bands',18);
INSERT INTO "results" VALUES('C','standardised_prevalence',2020,'female',70,'','','adl','all',2020,NULL,NULL,NULL,NULL,NULL,'no_open_band',20);
INSERT INTO "results" VALUES('C','treatable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,bands_do_not_fit',18);
INSERT INTO "results" VALUES('C','years_of_life_lost',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,900.0,'bands_do_not_fit',18);
INSERT INTO "results" VALUES('C','years_of_life_lost_rate',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,900.0,'bands_do_not_fit',18);
INSERT INTO "results" VALUES('Z','avoidable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,bands_do_not_fit,codes_too_coarse',18);
INSERT INTO "results" VALUES('Z','crude_death_rate',2020,'female',0,'x','','','all',2020,1195.0,2.18632111090754470699e+01,1.15252888736830914244e+03,1.23863597813233127452e+03,2987.5,'',18);
INSERT INTO "results" VALUES('Z','premature_death_rate',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,1125.0,'bands_do_not_fit',18);
INSERT INTO "results" VALUES('Z','prevalence',2020,'female',66,'','','adl','all',2020,0.5,2.23606797749978936096e-01,9.43903273443440909984e-02,9.05609672655655839612e-01,3.0,'unreliable,bands_joined,confidential',20);
INSERT INTO "results" VALUES('Z','prevalence',2020,'female',70,'','','adl','all',2020,0.0,3.3333333333333337034e-01,0.0,0.841886116991581,2.0,'unreliable,bands_joined,confidential',20);
INSERT INTO "results" VALUES('Z','prevalence',2020,'female',80,'','','adl','all',2020,1.0,3.3333333333333337034e-01,1.58113883008418970588e-01,1.0,2.0,'unreliable,extrapolated,bands_joined,confidential',20);
INSERT INTO "results" VALUES('Z','preventable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,bands_do_not_fit,codes_too_coarse',18);
INSERT INTO "results" VALUES('Z','standardised_death_rate',2020,'female',0,'x','','','all',2020,836.765625,1.54789766279272047455e+01,8.06696420777976300111e+02,8.67659544574637493514e+02,2987.5,'wide_bands',18);
INSERT INTO "results" VALUES('Z','standardised_prevalence',2020,'female',70,'','','adl','all',2020,3.57142857142857150787e-01,2.45134050975880979361e-01,2.00987996346043695794e-02,8.81616215123222302096e-01,2.0,'unreliable,extrapolated,bands_joined,confidential',20);
INSERT INTO "results" VALUES('Z','treatable_death_rate',2020,'female',0,'','','','all',2020,NULL,NULL,NULL,NULL,NULL,'missing,bands_do_not_fit,codes_too_coarse',18);
INSERT INTO "results" VALUES('Z','years_of_life_lost',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,1125.0,'bands_do_not_fit',18);
INSERT INTO "results" VALUES('Z','years_of_life_lost_rate',2020,'female',0,'x','','','all',2020,NULL,NULL,NULL,NULL,1125.0,'bands_do_not_fit',18);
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
INSERT INTO "revisions" VALUES(1,'2026-12-20 04:40:03.331191','load','regions','1.0.0',1);
INSERT INTO "revisions" VALUES(2,'2026-12-20 04:40:03.531048','load','causes','1.0.0',1);
INSERT INTO "revisions" VALUES(3,'2026-12-20 04:40:03.642013','load','population','1.0.0',1);
INSERT INTO "revisions" VALUES(4,'2026-12-20 04:40:03.892203','load','deaths','1.0.0',1);
INSERT INTO "revisions" VALUES(5,'2026-12-20 04:40:04.557592','load','life-table','1.0.0',1);
INSERT INTO "revisions" VALUES(6,'2026-12-20 04:40:05.075648','load','prevalence','1.0.0',1);
INSERT INTO "revisions" VALUES(7,'2026-12-20 04:40:05.900433','load','hospital-days','1.0.0',1);
INSERT INTO "revisions" VALUES(8,'2026-12-20 04:40:06.370365','load','survey','1.0.0',1);
INSERT INTO "revisions" VALUES(9,'2026-12-20 04:40:07.464833','load','panel','1.0.0',1);
INSERT INTO "revisions" VALUES(10,'2026-12-20 04:40:08.303711','load','regions','1.0.0',1);
INSERT INTO "revisions" VALUES(11,'2026-12-20 04:40:08.395711','load','groupings','1.0.0',1);
INSERT INTO "revisions" VALUES(12,'2026-12-20 04:40:09.534592','load','boundaries','1.0.0',1);
INSERT INTO "revisions" VALUES(13,'2026-12-20 04:40:09.715420','load','standards','1.0.0',1);
INSERT INTO "revisions" VALUES(14,'2026-12-20 04:40:10.633427','load','subgroups','1.0.0',1);
INSERT INTO "revisions" VALUES(15,'2026-12-20 04:40:12.428144','load','population','1.0.0',1);
INSERT INTO "revisions" VALUES(16,'2026-12-20 04:40:14.004665','load','population','1.0.0',1);
INSERT INTO "revisions" VALUES(17,'2026-12-20 04:40:14.520338','load','deaths','1.0.0',1);
INSERT INTO "revisions" VALUES(18,'2026-12-20 04:40:15.146420','load','deaths','1.0.0',1);
INSERT INTO "revisions" VALUES(19,'2026-12-20 04:40:16.773630','load','health-ratios','1.0.0',1);
INSERT INTO "revisions" VALUES(20,'2026-12-20 04:40:17.936311','load','survey','1.0.0',1);
INSERT INTO "revisions" VALUES(21,'2026-12-20 04:40:19.411903','load','prevalence','1.0.0',1);
INSERT INTO "revisions" VALUES(22,'2026-12-20 04:40:21.108988','revert','load 21','1.0.0',1);
INSERT INTO "revisions" VALUES(23,'2026-12-20 04:40:22.525851','settings','ages=[0, 65]','1.0.0',1);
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
	covered_until DATETIME NOT NULL, indicators TEXT DEFAULT '' NOT NULL, site TEXT DEFAULT '' NOT NULL, 
	CONSTRAINT pk_schedule_entries PRIMARY KEY (schedule)
)
 WITHOUT ROWID

;
INSERT INTO "schedule_entries" VALUES('yearly','0 8 1 6 *','UTC','A','en','','pdf,csv',0,0,'2026-12-20 04:40:23.803733','','');
CREATE TABLE schedule_recipients (
	schedule TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	CONSTRAINT pk_schedule_recipients PRIMARY KEY (schedule, recipient), 
	CONSTRAINT fk_schedule_recipients_schedule FOREIGN KEY(schedule) REFERENCES schedule_entries (schedule)
)
 WITHOUT ROWID

;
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
INSERT INTO "setting_changes" VALUES('ages',23,'[0, 65]');
CREATE TABLE slices (
	kind TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	region TEXT NOT NULL, 
	sex TEXT NOT NULL, 
	subgroup TEXT NOT NULL, 
	measure TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	wave TEXT NOT NULL, 
	year_from INTEGER NOT NULL, 
	load_id INTEGER NOT NULL, 
	slice_id INTEGER NOT NULL, 
	stored_by INTEGER NOT NULL, 
	digest BIGINT NOT NULL, 
	total DOUBLE, 
	basis TEXT NOT NULL, 
	CONSTRAINT pk_slices PRIMARY KEY (kind, year, region, sex, subgroup, measure, cause, wave, year_from, load_id)
)
 WITHOUT ROWID

;
INSERT INTO "slices" VALUES('deaths',2019,'A','female','all','','all','',2017,17,3,17,-3709104365997265966,7170.0,'');
INSERT INTO "slices" VALUES('deaths',2020,'A','female','all','','all','',2020,4,1,4,7553297314223848389,2390.0,'');
INSERT INTO "slices" VALUES('deaths',2020,'A','female','all','','x','',2020,4,2,4,1180719184229571165,597.5,'');
INSERT INTO "slices" VALUES('deaths',2020,'C','female','all','','x','',2020,18,4,18,2851599177158795697,2390.0,'icd');
INSERT INTO "slices" VALUES('health-ratios',2020,'A','female','all','adl','','',2020,19,1,19,-2348612960869114021,0.8,'');
INSERT INTO "slices" VALUES('hospital-days',2020,'A','female','all','','all','',2020,7,1,7,-8029497266308934864,240000.0,'');
INSERT INTO "slices" VALUES('life-table',2020,'B','female','all','','','',2020,5,1,5,4906524513074704505,3150.0,'');
INSERT INTO "slices" VALUES('panel',2018,'A','female','all','adl','','2018',2018,9,1,9,2203171973568485381,NULL,'');
INSERT INTO "slices" VALUES('panel',2020,'A','female','all','adl','','2020',2020,9,2,9,2989854467141940079,NULL,'');
INSERT INTO "slices" VALUES('population',2019,'A','female','all','','','',2017,16,5,16,-4527097632833869419,375000.0,'exposure');
INSERT INTO "slices" VALUES('population',2020,'A','female','all','','','',2020,3,1,3,-6302226850472369258,125000.0,'midyear');
INSERT INTO "slices" VALUES('population',2020,'C','female','all','','','',2020,15,2,15,-6302226850472369258,125000.0,'midyear');
INSERT INTO "slices" VALUES('population',2020,'D','female','all','','','',2020,15,3,15,-6302226850472369258,125000.0,'midyear');
INSERT INTO "slices" VALUES('population',2020,'Q','female','all','','','',2020,15,4,15,6926616023446111957,375000.0,'midyear');
INSERT INTO "slices" VALUES('prevalence',2020,'A','female','all','gali','all','',2020,6,1,6,4834126611496415715,1.30000000000000026645e+00,'');
INSERT INTO "slices" VALUES('prevalence',2020,'A','female','all','gali','all','',2020,21,2,21,968219682452315084,1.2,'');
INSERT INTO "slices" VALUES('survey',2020,'A','female','all','adl','','',2020,8,1,8,-99809157893019687,NULL,'');
INSERT INTO "slices" VALUES('survey',2020,'C','female','all','adl','','',2020,20,2,20,-2908691526368968208,NULL,'');
CREATE TABLE stale (
	region TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	CONSTRAINT pk_stale PRIMARY KEY (region, year)
)
 WITHOUT ROWID

;
CREATE TABLE standard_entries (
	standard TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	age INTEGER NOT NULL, 
	declared BOOLEAN NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	weight DOUBLE NOT NULL, 
	CONSTRAINT pk_standard_entries PRIMARY KEY (standard, load_id, age), 
	CONSTRAINT fk_standard_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "standard_entries" VALUES('census',13,0,1,'','',50000.0);
INSERT INTO "standard_entries" VALUES('census',13,45,1,'','',40000.0);
INSERT INTO "standard_entries" VALUES('census',13,65,1,'','',30000.0);
INSERT INTO "standard_entries" VALUES('census',13,85,1,'','',5000.0);
CREATE TABLE subgroup_entries (
	subgroup TEXT NOT NULL, 
	load_id INTEGER NOT NULL, 
	declared BOOLEAN NOT NULL, 
	name TEXT NOT NULL, 
	name_fr TEXT NOT NULL, 
	scale TEXT NOT NULL, 
	rank INTEGER NOT NULL, 
	CONSTRAINT pk_subgroup_entries PRIMARY KEY (subgroup, load_id), 
	CONSTRAINT fk_subgroup_entries_load_id FOREIGN KEY(load_id) REFERENCES load_log (load_id)
)
 WITHOUT ROWID

;
INSERT INTO "subgroup_entries" VALUES('high',14,1,'','','pay',2);
INSERT INTO "subgroup_entries" VALUES('low',14,1,'','','pay',1);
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
INSERT INTO "survey_facts" VALUES(2,66,0,'C',2020,'female','all','adl',66,'healthy',1.0,'','',6);
INSERT INTO "survey_facts" VALUES(2,67,1,'C',2020,'female','all','adl',67,'ill',1.0,'','',6);
INSERT INTO "survey_facts" VALUES(2,68,2,'C',2020,'female','all','adl',68,'healthy',1.0,'','',6);
INSERT INTO "survey_facts" VALUES(2,69,3,'C',2020,'female','all','adl',69,'healthy',1.0,'','',6);
INSERT INTO "survey_facts" VALUES(2,69,4,'C',2020,'female','all','adl',69,'ill',1.0,'','',6);
INSERT INTO "survey_facts" VALUES(2,69,5,'C',2020,'female','all','adl',69,'ill',1.0,'','',6);
CREATE VIEW series AS SELECT results.indicator, results.region, results.year, results.year_from, results.sex, results.subgroup, results.age, results.measure, results.state, results.cause, results.value, results.se, results.ci_low, results.ci_high, catalogue.unit, CASE WHEN (NOT (EXISTS (SELECT * 
FROM stale 
WHERE stale.region = results.region AND stale.year BETWEEN results.year_from AND results.year))) THEN results.flags WHEN (results.flags = '') THEN 'stale' ELSE results.flags || ',stale' END AS flags 
FROM results JOIN catalogue ON catalogue.indicator = results.indicator;
CREATE VIEW series_public AS SELECT results.indicator, results.region, results.year, results.year_from, results.sex, results.subgroup, results.age, results.measure, results.state, results.cause, CASE WHEN (replace(results.flags, 'confidential', '') = results.flags) THEN round(results.value * CASE WHEN (abs(results.value) * scales.scale >= 1) THEN scales.scale WHEN (abs(results.value) >= 0.1) THEN 10 WHEN (abs(results.value) >= 0.01) THEN 100 WHEN (abs(results.value) >= 0.001) THEN 1000 WHEN (abs(results.value) >= 0.0001) THEN 10000 WHEN (abs(results.value) >= 1e-05) THEN 100000 WHEN (abs(results.value) >= 1e-06) THEN 1000000 WHEN (abs(results.value) >= 1e-07) THEN 10000000 ELSE 100000000 END * 1.000000000001) / CASE WHEN (abs(results.value) * scales.scale >= 1) THEN scales.scale WHEN (abs(results.value) >= 0.1) THEN 10 WHEN (abs(results.value) >= 0.01) THEN 100 WHEN (abs(results.value) >= 0.001) THEN 1000 WHEN (abs(results.value) >= 0.0001) THEN 10000 WHEN (abs(results.value) >= 1e-05) THEN 100000 WHEN (abs(results.value) >= 1e-06) THEN 1000000 WHEN (abs(results.value) >= 1e-07) THEN 10000000 ELSE 100000000 END END AS value, CASE WHEN (replace(results.flags, 'confidential', '') = results.flags) THEN round(results.se * CASE WHEN (abs(results.se) * scales.scale >= 1) THEN scales.scale WHEN (abs(results.se) >= 0.1) THEN 10 WHEN (abs(results.se) >= 0.01) THEN 100 WHEN (abs(results.se) >= 0.001) THEN 1000 WHEN (abs(results.se) >= 0.0001) THEN 10000 WHEN (abs(results.se) >= 1e-05) THEN 100000 WHEN (abs(results.se) >= 1e-06) THEN 1000000 WHEN (abs(results.se) >= 1e-07) THEN 10000000 ELSE 100000000 END * 1.000000000001) / CASE WHEN (abs(results.se) * scales.scale >= 1) THEN scales.scale WHEN (abs(results.se) >= 0.1) THEN 10 WHEN (abs(results.se) >= 0.01) THEN 100 WHEN (abs(results.se) >= 0.001) THEN 1000 WHEN (abs(results.se) >= 0.0001) THEN 10000 WHEN (abs(results.se) >= 1e-05) THEN 100000 WHEN (abs(results.se) >= 1e-06) THEN 1000000 WHEN (abs(results.se) >= 1e-07) THEN 10000000 ELSE 100000000 END END AS se, CASE WHEN (replace(results.flags, 'confidential', '') = results.flags) THEN round(results.ci_low * CASE WHEN (abs(results.ci_low) * scales.scale >= 1) THEN scales.scale WHEN (abs(results.ci_low) >= 0.1) THEN 10 WHEN (abs(results.ci_low) >= 0.01) THEN 100 WHEN (abs(results.ci_low) >= 0.001) THEN 1000 WHEN (abs(results.ci_low) >= 0.0001) THEN 10000 WHEN (abs(results.ci_low) >= 1e-05) THEN 100000 WHEN (abs(results.ci_low) >= 1e-06) THEN 1000000 WHEN (abs(results.ci_low) >= 1e-07) THEN 10000000 ELSE 100000000 END * 1.000000000001) / CASE WHEN (abs(results.ci_low) * scales.scale >= 1) THEN scales.scale WHEN (abs(results.ci_low) >= 0.1) THEN 10 WHEN (abs(results.ci_low) >= 0.01) THEN 100 WHEN (abs(results.ci_low) >= 0.001) THEN 1000 WHEN (abs(results.ci_low) >= 0.0001) THEN 10000 WHEN (abs(results.ci_low) >= 1e-05) THEN 100000 WHEN (abs(results.ci_low) >= 1e-06) THEN 1000000 WHEN (abs(results.ci_low) >= 1e-07) THEN 10000000 ELSE 100000000 END END AS ci_low, CASE WHEN (replace(results.flags, 'confidential', '') = results.flags) THEN round(results.ci_high * CASE WHEN (abs(results.ci_high) * scales.scale >= 1) THEN scales.scale WHEN (abs(results.ci_high) >= 0.1) THEN 10 WHEN (abs(results.ci_high) >= 0.01) THEN 100 WHEN (abs(results.ci_high) >= 0.001) THEN 1000 WHEN (abs(results.ci_high) >= 0.0001) THEN 10000 WHEN (abs(results.ci_high) >= 1e-05) THEN 100000 WHEN (abs(results.ci_high) >= 1e-06) THEN 1000000 WHEN (abs(results.ci_high) >= 1e-07) THEN 10000000 ELSE 100000000 END * 1.000000000001) / CASE WHEN (abs(results.ci_high) * scales.scale >= 1) THEN scales.scale WHEN (abs(results.ci_high) >= 0.1) THEN 10 WHEN (abs(results.ci_high) >= 0.01) THEN 100 WHEN (abs(results.ci_high) >= 0.001) THEN 1000 WHEN (abs(results.ci_high) >= 0.0001) THEN 10000 WHEN (abs(results.ci_high) >= 1e-05) THEN 100000 WHEN (abs(results.ci_high) >= 1e-06) THEN 1000000 WHEN (abs(results.ci_high) >= 1e-07) THEN 10000000 ELSE 100000000 END END AS ci_high, scales.unit, CASE WHEN (NOT (EXISTS (SELECT * 
FROM stale 
WHERE stale.region = results.region AND stale.year BETWEEN results.year_from AND results.year))) THEN results.flags WHEN (results.flags = '') THEN 'stale' ELSE results.flags || ',stale' END AS flags 
FROM results JOIN (SELECT DISTINCT catalogue.indicator AS indicator, catalogue.unit AS unit, CAST('1e' || CAST(CASE WHEN (catalogue.decimals + (coalesce((SELECT CAST(setting_changes.chosen AS INTEGER) AS chosen 
FROM setting_changes 
WHERE setting_changes.setting = 'disclosure.decimals' ORDER BY setting_changes.revision DESC
 LIMIT 1 OFFSET 0), 2) - 2) > 0) THEN catalogue.decimals + (coalesce((SELECT CAST(setting_changes.chosen AS INTEGER) AS chosen 
FROM setting_changes 
WHERE setting_changes.setting = 'disclosure.decimals' ORDER BY setting_changes.revision DESC
 LIMIT 1 OFFSET 0), 2) - 2) ELSE 0 END AS TEXT) AS DOUBLE) AS scale 
FROM catalogue) AS scales ON scales.indicator = results.indicator;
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
CREATE VIEW indicators AS SELECT catalogue.indicator, catalogue.family, catalogue.version, catalogue.name, catalogue.name_fr, catalogue.unit, catalogue.meaning, catalogue.decimals 
FROM catalogue;
CREATE VIEW loads AS SELECT load_log.load_id, load_log.revision, load_log.kind, load_log.file_name, load_log.sha256, load_log.source, load_log.mapping, load_log.complete, load_log.row_count, load_log.notes, (SELECT revisions.made_at 
FROM revisions 
WHERE revisions.revision = load_log.revision) AS loaded_at, (SELECT revisions.made_at 
FROM revisions 
WHERE revisions.revision = load_log.reverted_in) AS reverted_at, load_log.warnings 
FROM load_log;
CREATE VIEW releases AS SELECT release_log.release, release_log.revision, release_log.made_at 
FROM release_log;
CREATE VIEW release_settings AS SELECT release_setting_log.release, release_setting_log.setting, release_setting_log.chosen 
FROM release_setting_log;
CREATE VIEW settings_history AS SELECT setting_changes.setting, setting_changes.revision, setting_changes.chosen, (SELECT revisions.made_at 
FROM revisions 
WHERE revisions.revision = setting_changes.revision) AS made_at 
FROM setting_changes;
CREATE VIEW deliveries AS SELECT delivery_log.schedule, delivery_log.period, delivery_log.recipient, delivery_log.status, delivery_log.attempts, delivery_log.next_attempt, delivery_log.sent_at, delivery_log.told_at, delivery_log.message_id, delivery_log.content, delivery_log.detail, delivery_log.made_at, delivery_log.server 
FROM delivery_log;
CREATE VIEW regions AS SELECT ranked.region, ranked.declared, ranked.name, ranked.name_fr, ranked.parent, ranked.load_id, ranked.first_year, ranked.last_year, ranked.whole, ranked.merged_into, ranked.split_from 
FROM (SELECT region_entries.region AS region, region_entries.load_id AS load_id, region_entries.declared AS declared, region_entries.name AS name, region_entries.name_fr AS name_fr, region_entries.parent AS parent, region_entries.first_year AS first_year, region_entries.last_year AS last_year, region_entries.whole AS whole, region_entries.merged_into AS merged_into, region_entries.split_from AS split_from, rank() OVER (PARTITION BY region_entries.region ORDER BY region_entries.declared DESC, region_entries.load_id DESC) AS place 
FROM region_entries 
WHERE region_entries.load_id IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)) AS ranked 
WHERE ranked.place = 1;
CREATE VIEW groupings AS SELECT ranked.grouping, ranked.member, ranked.declared, ranked.region, ranked.name, ranked.name_fr, ranked.first_year, ranked.last_year, ranked.load_id 
FROM (SELECT grouping_entries.grouping AS grouping, grouping_entries.load_id AS load_id, grouping_entries.member AS member, grouping_entries.spell AS spell, grouping_entries.declared AS declared, grouping_entries.region AS region, grouping_entries.name AS name, grouping_entries.name_fr AS name_fr, grouping_entries.first_year AS first_year, grouping_entries.last_year AS last_year, rank() OVER (PARTITION BY grouping_entries.grouping ORDER BY grouping_entries.declared DESC, grouping_entries.load_id DESC) AS place 
FROM grouping_entries 
WHERE grouping_entries.load_id IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)) AS ranked 
WHERE ranked.place = 1;
CREATE VIEW causes AS SELECT ranked.cause, ranked.declared, ranked.name, ranked.name_fr, ranked.parent, ranked.icd10, ranked.icd9, ranked.unspecified, ranked.load_id, ranked.whole, ranked.icd11 
FROM (SELECT cause_entries.cause AS cause, cause_entries.load_id AS load_id, cause_entries.declared AS declared, cause_entries.name AS name, cause_entries.name_fr AS name_fr, cause_entries.parent AS parent, cause_entries.icd10 AS icd10, cause_entries.icd9 AS icd9, cause_entries.unspecified AS unspecified, cause_entries.whole AS whole, cause_entries.icd11 AS icd11, rank() OVER (PARTITION BY cause_entries.cause ORDER BY cause_entries.declared DESC, cause_entries.load_id DESC) AS place 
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
CREATE VIEW standards AS SELECT ranked.standard, ranked.age, ranked.declared, ranked.name, ranked.name_fr, ranked.weight, ranked.load_id 
FROM (SELECT standard_entries.standard AS standard, standard_entries.load_id AS load_id, standard_entries.age AS age, standard_entries.declared AS declared, standard_entries.name AS name, standard_entries.name_fr AS name_fr, standard_entries.weight AS weight, rank() OVER (PARTITION BY standard_entries.standard ORDER BY standard_entries.declared DESC, standard_entries.load_id DESC) AS place 
FROM standard_entries 
WHERE standard_entries.load_id IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)) AS ranked 
WHERE ranked.place = 1;
CREATE VIEW subgroups AS SELECT ranked.subgroup, ranked.declared, ranked.name, ranked.name_fr, ranked.scale, ranked.rank, ranked.load_id 
FROM (SELECT subgroup_entries.subgroup AS subgroup, subgroup_entries.load_id AS load_id, subgroup_entries.declared AS declared, subgroup_entries.name AS name, subgroup_entries.name_fr AS name_fr, subgroup_entries.scale AS scale, subgroup_entries.rank AS rank, rank() OVER (PARTITION BY subgroup_entries.subgroup ORDER BY subgroup_entries.declared DESC, subgroup_entries.load_id DESC) AS place 
FROM subgroup_entries 
WHERE subgroup_entries.load_id IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)) AS ranked 
WHERE ranked.place = 1;
CREATE VIEW boundaries AS SELECT boundary_points.region, boundary_points.part, boundary_points.ring, boundary_points.vertex, boundary_points.longitude, boundary_points.latitude, boundary_points.load_id 
FROM (SELECT boundary_entries.region AS region, max(boundary_entries.load_id) AS load_id 
FROM boundary_entries 
WHERE boundary_entries.load_id IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) GROUP BY boundary_entries.region) AS latest JOIN boundary_points ON boundary_points.region = latest.region AND boundary_points.load_id = latest.load_id;
CREATE VIEW population AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, population_facts.age, population_facts.age_to, population_facts.population, population_facts.basis, population_facts.previous_territory, population_facts.flags, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'population') AS current_slices JOIN population_facts ON population_facts.slice_id = current_slices.slice_id AND population_facts.region = current_slices.region;
CREATE VIEW deaths AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.cause, death_facts.age, death_facts.age_to, death_facts.deaths, death_facts.flags, current_slices.load_id, current_slices.year_from, death_facts.preventable_share, death_facts.treatable_share, death_facts.uncertain_share 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'deaths') AS current_slices JOIN death_facts ON death_facts.slice_id = current_slices.slice_id AND death_facts.region = current_slices.region;
CREATE VIEW published_life_tables AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, life_table_facts.age, life_table_facts.age_to, life_table_facts.survivors, life_table_facts.person_years, life_table_facts.flags, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'life-table') AS current_slices JOIN life_table_facts ON life_table_facts.slice_id = current_slices.slice_id AND life_table_facts.region = current_slices.region;
CREATE VIEW prevalence AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, current_slices.cause, prevalence_facts.state, prevalence_facts.age, prevalence_facts.age_to, prevalence_facts.prevalence, prevalence_facts.n, prevalence_facts.se, prevalence_facts.institution_share, prevalence_facts.flags, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'prevalence') AS current_slices JOIN prevalence_facts ON prevalence_facts.slice_id = current_slices.slice_id AND prevalence_facts.region = current_slices.region;
CREATE VIEW health_ratios AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, health_ratio_facts.age, health_ratio_facts.age_to, health_ratio_facts.ratio, health_ratio_facts.flags, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'health-ratios') AS current_slices JOIN health_ratio_facts ON health_ratio_facts.slice_id = current_slices.slice_id AND health_ratio_facts.region = current_slices.region;
CREATE VIEW hospital_days AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.cause, hospital_day_facts.age, hospital_day_facts.age_to, hospital_day_facts.days, hospital_day_facts.flags, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'hospital-days') AS current_slices JOIN hospital_day_facts ON hospital_day_facts.slice_id = current_slices.slice_id AND hospital_day_facts.region = current_slices.region;
CREATE VIEW survey AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, survey_facts.age, survey_facts.respondent, survey_facts.age_to, survey_facts.state, survey_facts.weight, survey_facts.stratum, survey_facts.cluster, survey_facts.stratum_clusters, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'survey') AS current_slices JOIN survey_facts ON survey_facts.slice_id = current_slices.slice_id AND survey_facts.region = current_slices.region;
CREATE VIEW replicate_weights AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, replicate_weight_facts.respondent, replicate_weight_facts.replicate, replicate_weight_facts.weight, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'survey') AS current_slices JOIN replicate_weight_facts ON replicate_weight_facts.slice_id = current_slices.slice_id AND replicate_weight_facts.region = current_slices.region;
CREATE VIEW replicate_scales AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, replicate_scale_facts.replicate, replicate_scale_facts.replicate_method, replicate_scale_facts.replicate_scale, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'survey') AS current_slices JOIN replicate_scale_facts ON replicate_scale_facts.slice_id = current_slices.slice_id AND replicate_scale_facts.region = current_slices.region;
CREATE VIEW panel AS SELECT current_slices.region, current_slices.year, current_slices.sex, current_slices.subgroup, current_slices.measure, current_slices.wave, panel_facts.respondent, panel_facts.person, panel_facts.event_year, panel_facts.event_age, panel_facts.state, panel_facts.weight, current_slices.load_id, current_slices.year_from 
FROM (SELECT slices.kind AS kind, slices.year AS year, slices.region AS region, slices.sex AS sex, slices.subgroup AS subgroup, slices.measure AS measure, slices.cause AS cause, slices.wave AS wave, slices.year_from AS year_from, slices.load_id AS load_id, slices.slice_id AS slice_id, slices.stored_by AS stored_by, slices.digest AS digest, slices.total AS total, slices.basis AS basis 
FROM slices 
WHERE slices.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL) AND NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = slices.cause AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL))) AND (slices.cause IN ('all', '', '*') OR NOT (EXISTS (SELECT * 
FROM slices AS later 
WHERE later.kind = slices.kind AND later.region = slices.region AND later.year = slices.year AND later.year_from = slices.year_from AND later.sex = slices.sex AND later.subgroup = slices.subgroup AND later.measure = slices.measure AND later.wave = slices.wave AND later.cause = '*' AND later.load_id > slices.load_id AND later.load_id + 0 IN (SELECT load_log.load_id 
FROM load_log 
WHERE load_log.reverted_in IS NULL)))) AND slices.kind = 'panel') AS current_slices JOIN panel_facts ON panel_facts.slice_id = current_slices.slice_id AND panel_facts.region = current_slices.region;
COMMIT;
