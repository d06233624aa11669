BEGIN TRANSACTION;
CREATE TABLE accounts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	folded TEXT NOT NULL, 
	name TEXT NOT NULL, 
	role TEXT NOT NULL, 
	disabled BOOLEAN NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT
);
INSERT INTO "accounts" VALUES(1,'chief','chief','admin',0,1,'2026-12-21 05:52:13.773787','admin','',NULL,0,NULL);
CREATE TABLE audit_entries (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	actor TEXT NOT NULL, 
	action TEXT NOT NULL, 
	table_name TEXT NOT NULL, 
	title TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	first_id INTEGER, 
	last_id INTEGER, 
	"before" JSON NOT NULL, 
	"after" JSON NOT NULL, 
	CONSTRAINT pk_audit_entries PRIMARY KEY (id)
);
INSERT INTO "audit_entries" VALUES(1,'2026-12-21 05:52:13.451304','admin','add','families','Манометры','',1,1,'{}','{"name": "\u041c\u0430\u043d\u043e\u043c\u0435\u0442\u0440\u044b", "interval_hours": 8766.0, "verify_hours": 8.0, "restore_hours": null, "recheck_hours": null, "alpha": 0.0, "beta": 0.1, "policy": "renew", "note": ""}');
INSERT INTO "audit_entries" VALUES(2,'2026-12-21 05:52:13.463222','admin','add','instruments','REF-1','',1,1,'{}','{"code": "REF-1", "family_id": null, "description": "", "manufacturer": "", "model": "", "serial": "", "location": "", "owner": "", "status": "in-service", "is_standard": true, "interval_hours": null, "note": ""}');
INSERT INTO "audit_entries" VALUES(3,'2026-12-21 05:52:13.473922','admin','add','instruments','PG-1','',2,2,'{}','{"code": "PG-1", "family_id": 1, "description": "", "manufacturer": "", "model": "", "serial": "", "location": "<b>x</b>", "owner": "", "status": "in-service", "is_standard": false, "interval_hours": null, "note": ""}');
INSERT INTO "audit_entries" VALUES(4,'2026-12-21 05:52:13.479577','admin','add','verifications','PG-1, 2024-01-31, fail','',1,1,'{}','{"instrument_id": 2, "date": "2024-01-31", "as_found": "fail", "as_left": "pass", "adjusted": null, "performed_by": "", "certificate": "", "note": "", "points": [{"label": "5 bar", "unit": "bar", "nominal": 5.0, "lower": 4.9, "upper": 5.1, "as_found": 5.2, "as_left": 5.0001, "uncertainty": null, "coverage_factor": null}], "standards": ["REF-1"]}');
INSERT INTO "audit_entries" VALUES(5,'2026-12-21 05:52:13.491417','admin','add','instruments','1 instrument','Imported',3,3,'{}','{"count": 1}');
INSERT INTO "audit_entries" VALUES(6,'2026-12-21 05:52:13.491417','admin','add','verifications','2 verifications','Imported',2,3,'{}','{"count": 2}');
INSERT INTO "audit_entries" VALUES(7,'2026-12-21 05:52:13.499365','admin','correct','instruments','PG-1','Moved',2,2,'{"location": "<b>x</b>"}','{"location": "Boiler house"}');
INSERT INTO "audit_entries" VALUES(8,'2026-12-21 05:52:13.502844','admin','add','instruments','PG-X','',4,4,'{}','{"code": "PG-X", "family_id": null, "description": "", "manufacturer": "", "model": "", "serial": "", "location": "", "owner": "", "status": "in-service", "is_standard": false, "interval_hours": null, "note": ""}');
INSERT INTO "audit_entries" VALUES(9,'2026-12-21 05:52:13.504923','admin','void','instruments','PG-X','Entered by mistake',4,4,'{}','{}');
INSERT INTO "audit_entries" VALUES(10,'2026-12-21 05:52:13.507619','admin','accept interval','families','Манометры','Interval accepted',1,1,'{"interval_hours": 8766.0}','{"interval_hours": 4383.0}');
INSERT INTO "audit_entries" VALUES(11,'2026-12-21 05:52:13.507619','admin','add','interval_decisions','Манометры','',1,1,'{}','{"family_id": 1, "old_hours": 8766.0, "new_hours": 4383.0, "reason": "Interval accepted", "evidence": {"readiness": 0.97}}');
INSERT INTO "audit_entries" VALUES(12,'2026-12-21 05:52:13.518687','admin','add','characteristics','Bore','',1,1,'{}','{"name": "Bore", "part": "", "unit": "mm", "lsl": 7.0, "target": null, "usl": 7.5, "chart": "xbar-r", "subgroup_size": null, "retired": false, "note": ""}');
INSERT INTO "audit_entries" VALUES(13,'2026-12-21 05:52:13.525284','admin','add','limits','Bore, 1','',1,1,'{}','{"characteristic_id": 1, "number": 1, "center": 7.25, "sigma": 0.02, "rules": "", "settings": {}, "first_subgroup": 1, "basis": {}, "reason": ""}');
INSERT INTO "audit_entries" VALUES(14,'2026-12-21 05:52:13.545273','admin','add','subgroups','Bore, 2 subgroups','',1,2,'{}','{"count": 2}');
INSERT INTO "audit_entries" VALUES(15,'2026-12-21 05:52:13.545273','admin','add','signals','Bore, 1 signal','',1,1,'{}','{"count": 1}');
INSERT INTO "audit_entries" VALUES(16,'2026-12-21 05:52:13.561545','admin','add','sampling_schemes','Foundry, Flange','',1,1,'{}','{"supplier": "Foundry", "part": "Flange", "aql_percent": 1.0, "level": "II", "start_severity": "normal", "reduced_allowed": false, "note": ""}');
INSERT INTO "audit_entries" VALUES(17,'2026-12-21 05:52:13.569528','admin','add','lots','Foundry, Flange, L-1','',1,1,'{}','{"scheme_id": 1, "lot_number": "L-1", "inspected_on": "2024-06-03", "lot_size": 1000, "aql_percent": 1.0, "level": "II", "severity": "normal", "code_letter": "J", "n": 80, "accept": 2, "reject": 3, "defectives": 1, "decision": "accepted", "switch": "", "defect": "", "disposition": "", "inspector": "", "note": ""}');
INSERT INTO "audit_entries" VALUES(18,'2026-12-21 05:52:13.580522','admin','add','lots','Foundry, Flange, L-2','',2,2,'{}','{"scheme_id": 1, "lot_number": "L-2", "inspected_on": "2024-06-03", "lot_size": 1000, "aql_percent": 1.0, "level": "II", "severity": "normal", "code_letter": "J", "n": 80, "accept": 2, "reject": 3, "defectives": 4, "decision": "rejected", "switch": "", "defect": "Burrs\non the\tbore \\N", "disposition": "", "inspector": "", "note": ""}');
INSERT INTO "audit_entries" VALUES(19,'2026-12-21 05:52:13.584598','admin','add','data_sets','Shafts','',1,1,'{}','{"name": "Shafts", "note": "", "latest": 1, "row_count": 1, "columns": ["\u0420\u0430\u0437\u043c\u0435\u0440"], "sha256": "a7937b64b8caa58f03721bb6bacf5c78cb235febe0e70b1b84cd99541461a08e"}');
INSERT INTO "audit_entries" VALUES(20,'2026-12-21 05:52:13.594405','admin','add version','data_sets','Shafts','New data',1,1,'{"latest": 1, "row_count": 1, "columns": ["\u0420\u0430\u0437\u043c\u0435\u0440"], "sha256": "a7937b64b8caa58f03721bb6bacf5c78cb235febe0e70b1b84cd99541461a08e"}','{"latest": 2, "row_count": 2, "columns": ["\u0420\u0430\u0437\u043c\u0435\u0440", "=1+1"], "sha256": "40aff2e9d2d8922e47afd4648e6967497158785fbd1da870e7110266bf944880"}');
INSERT INTO "audit_entries" VALUES(21,'2026-12-21 05:52:13.599656','admin','add','saved_analyses','Cpk','',1,1,'{}','{"name": "Cpk", "kind": "capability", "options": {"value": "\u0420\u0430\u0437\u043c\u0435\u0440", "lsl": 24.9, "rules": [1, 2], "name": null}, "data_set_id": 1, "data_version": null, "source": {}, "note": ""}');
INSERT INTO "audit_entries" VALUES(22,'2026-12-21 05:52:13.773787','admin','add','accounts','chief','',1,1,'{}','{"name": "chief", "role": "admin", "disabled": false}');
INSERT INTO "audit_entries" VALUES(23,'2026-12-21 05:52:14.096553','chief','sign in','accounts','chief','',1,1,'{}','{"address": ""}');
CREATE TABLE characteristics (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	folded TEXT NOT NULL, 
	name TEXT NOT NULL, 
	part TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	chart TEXT NOT NULL, 
	note TEXT NOT NULL, 
	lsl DOUBLE, 
	target DOUBLE, 
	usl DOUBLE, 
	subgroup_size INTEGER, 
	retired BOOLEAN NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT
);
INSERT INTO "characteristics" VALUES(1,'bore','Bore','','mm','xbar-r','',7.0,NULL,7.5,NULL,0,1,'2026-12-21 05:52:13.518687','admin','',NULL,0,NULL);
CREATE TABLE data_sets (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	folded TEXT NOT NULL, 
	name TEXT NOT NULL, 
	note TEXT NOT NULL, 
	latest INTEGER NOT NULL, 
	row_count INTEGER NOT NULL, 
	columns JSON NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT
);
INSERT INTO "data_sets" VALUES(1,'shafts','Shafts','',2,2,'["\u0420\u0430\u0437\u043c\u0435\u0440", "=1+1"]',2,'2026-12-21 05:52:13.584598','admin','',NULL,0,NULL);
CREATE TABLE data_versions (
	id INTEGER NOT NULL, 
	data_set_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_data_versions PRIMARY KEY (id), 
	CONSTRAINT uq_data_versions_data_set_id_number UNIQUE (data_set_id, number), 
	CONSTRAINT fk_data_versions_data_set_id FOREIGN KEY(data_set_id) REFERENCES data_sets (id) ON DELETE CASCADE
);
INSERT INTO "data_versions" VALUES(1,1,1,'a7937b64b8caa58f03721bb6bacf5c78cb235febe0e70b1b84cd99541461a08e',X'6669727374');
INSERT INTO "data_versions" VALUES(2,1,2,'40aff2e9d2d8922e47afd4648e6967497158785fbd1da870e7110266bf944880',X'000102030405060708090A0B0C0D0E0F101112131415161718191A1B1C1D1E1F202122232425262728292A2B2C2D2E2F303132333435363738393A3B3C3D3E3F404142434445464748494A4B4C4D4E4F505152535455565758595A5B5C5D5E5F606162636465666768696A6B6C6D6E6F707172737475767778797A7B7C7D7E7F808182838485868788898A8B8C8D8E8F909192939495969798999A9B9C9D9E9FA0A1A2A3A4A5A6A7A8A9AAABACADAEAFB0B1B2B3B4B5B6B7B8B9BABBBCBDBEBFC0C1C2C3C4C5C6C7C8C9CACBCCCDCECFD0D1D2D3D4D5D6D7D8D9DADBDCDDDEDFE0E1E2E3E4E5E6E7E8E9EAEBECEDEEEFF0F1F2F3F4F5F6F7F8F9FAFBFCFDFEFF');
CREATE TABLE families (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	folded TEXT NOT NULL, 
	name TEXT NOT NULL, 
	policy TEXT NOT NULL, 
	note TEXT NOT NULL, 
	interval_hours DOUBLE, 
	verify_hours DOUBLE, 
	restore_hours DOUBLE, 
	recheck_hours DOUBLE, 
	alpha DOUBLE NOT NULL, 
	beta DOUBLE NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT
);
INSERT INTO "families" VALUES(1,'манометры','Манометры','renew','',4383.0,8.0,NULL,NULL,0.0,0.1,2,'2026-12-21 05:52:13.451304','admin','',NULL,0,NULL);
CREATE TABLE instruments (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	family_id INTEGER, 
	folded TEXT NOT NULL, 
	code TEXT NOT NULL, 
	description TEXT NOT NULL, 
	manufacturer TEXT NOT NULL, 
	model TEXT NOT NULL, 
	serial TEXT NOT NULL, 
	location TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	status TEXT NOT NULL, 
	note TEXT NOT NULL, 
	is_standard BOOLEAN NOT NULL, 
	interval_hours DOUBLE, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT, 
	CONSTRAINT fk_instruments_family_id FOREIGN KEY(family_id) REFERENCES families (id)
);
INSERT INTO "instruments" VALUES(1,NULL,'ref-1','REF-1','','','','','','','in-service','',1,NULL,1,'2026-12-21 05:52:13.463222','admin','',NULL,0,NULL);
INSERT INTO "instruments" VALUES(2,1,'pg-1','PG-1','','','','','Boiler house','','in-service','',0,NULL,2,'2026-12-21 05:52:13.473922','admin','',NULL,0,NULL);
INSERT INTO "instruments" VALUES(3,1,'pg-2','PG-2','','','','','','','in-service','',0,NULL,1,'2026-12-21 05:52:13.491417','admin','',NULL,0,NULL);
INSERT INTO "instruments" VALUES(4,NULL,'pg-x','PG-X','','','','','','','in-service','',0,NULL,2,'2026-12-21 05:52:13.502844','admin','Entered by mistake','2026-12-21 05:52:13.504923',0,NULL);
CREATE TABLE interval_decisions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	family_id INTEGER NOT NULL, 
	old_hours DOUBLE, 
	new_hours DOUBLE NOT NULL, 
	reason TEXT NOT NULL, 
	evidence JSON NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT, 
	CONSTRAINT fk_interval_decisions_family_id FOREIGN KEY(family_id) REFERENCES families (id) ON DELETE CASCADE
);
INSERT INTO "interval_decisions" VALUES(1,1,8766.0,4383.0,'Interval accepted','{"readiness": 0.97}',1,'2026-12-21 05:52:13.507619','admin','',NULL,0,NULL);
CREATE TABLE limits (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	characteristic_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	first_subgroup INTEGER NOT NULL, 
	center DOUBLE NOT NULL, 
	sigma DOUBLE, 
	rules TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	settings JSON NOT NULL, 
	basis JSON NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT, 
	CONSTRAINT uq_limits_characteristic_id_number UNIQUE (characteristic_id, number), 
	CONSTRAINT fk_limits_characteristic_id FOREIGN KEY(characteristic_id) REFERENCES characteristics (id) ON DELETE CASCADE
);
INSERT INTO "limits" VALUES(1,1,1,1,7.25,0.02,'','','{}','{}',1,'2026-12-21 05:52:13.525284','admin','',NULL,0,NULL);
CREATE TABLE lots (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	scheme_id INTEGER NOT NULL, 
	folded TEXT NOT NULL, 
	lot_number TEXT NOT NULL, 
	level TEXT NOT NULL, 
	severity TEXT NOT NULL, 
	code_letter TEXT NOT NULL, 
	decision TEXT NOT NULL, 
	switch TEXT NOT NULL, 
	defect TEXT NOT NULL, 
	disposition TEXT NOT NULL, 
	inspector TEXT NOT NULL, 
	note TEXT NOT NULL, 
	inspected_on DATE NOT NULL, 
	lot_size INTEGER NOT NULL, 
	n INTEGER NOT NULL, 
	accept INTEGER NOT NULL, 
	reject INTEGER NOT NULL, 
	defectives INTEGER NOT NULL, 
	aql_percent DOUBLE NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT, 
	CONSTRAINT fk_lots_scheme_id FOREIGN KEY(scheme_id) REFERENCES sampling_schemes (id) ON DELETE CASCADE
);
INSERT INTO "lots" VALUES(1,1,'l-1','L-1','II','normal','J','accepted','','','','','','2024-06-03',1000,80,2,3,1,1.0,1,'2026-12-21 05:52:13.569528','admin','',NULL,0,NULL);
INSERT INTO "lots" VALUES(2,1,'l-2','L-2','II','normal','J','rejected','','Burrs
on the	bore \N','','','','2024-06-03',1000,80,2,3,4,1.0,1,'2026-12-21 05:52:13.580522','admin','',NULL,0,NULL);
CREATE TABLE measurements (
	id INTEGER NOT NULL, 
	subgroup_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	value DOUBLE NOT NULL, 
	CONSTRAINT pk_measurements PRIMARY KEY (id), 
	CONSTRAINT uq_measurements_subgroup_id_position UNIQUE (subgroup_id, position), 
	CONSTRAINT fk_measurements_subgroup_id FOREIGN KEY(subgroup_id) REFERENCES subgroups (id) ON DELETE CASCADE
);
INSERT INTO "measurements" VALUES(1,1,1,7.25);
INSERT INTO "measurements" VALUES(2,1,2,7.26);
INSERT INTO "measurements" VALUES(3,2,1,7.4);
INSERT INTO "measurements" VALUES(4,2,2,1.0e-300);
CREATE TABLE passwords (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	argon2 TEXT NOT NULL, 
	CONSTRAINT pk_passwords PRIMARY KEY (id), 
	CONSTRAINT uq_passwords_account_id UNIQUE (account_id), 
	CONSTRAINT fk_passwords_account_id FOREIGN KEY(account_id) REFERENCES accounts (id) ON DELETE CASCADE
);
INSERT INTO "passwords" VALUES(1,1,'$argon2id$v=19$m=65536,t=3,p=4$L5T6DYf0qz8rIe8Z87gz5g$s9Bu0AnV8SSznKvsuV6j5jg2ncdFxDnw9SskykCoPpM');
CREATE TABLE points (
	id INTEGER NOT NULL, 
	verification_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	nominal DOUBLE, 
	lower DOUBLE, 
	upper DOUBLE, 
	as_found DOUBLE, 
	as_left DOUBLE, 
	uncertainty DOUBLE, 
	coverage_factor DOUBLE, 
	CONSTRAINT pk_points PRIMARY KEY (id), 
	CONSTRAINT fk_points_verification_id FOREIGN KEY(verification_id) REFERENCES verifications (id) ON DELETE CASCADE
);
INSERT INTO "points" VALUES(1,1,'5 bar','bar',5.0,4.9,5.1,5.2,5.0001,NULL,NULL);
CREATE TABLE sampling_schemes (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	folded TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	part TEXT NOT NULL, 
	level TEXT NOT NULL, 
	start_severity TEXT NOT NULL, 
	note TEXT NOT NULL, 
	aql_percent DOUBLE NOT NULL, 
	reduced_allowed BOOLEAN NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT
);
INSERT INTO "sampling_schemes" VALUES(1,'foundry
flange','Foundry','Flange','II','normal','',1.0,0,1,'2026-12-21 05:52:13.561545','admin','',NULL,0,NULL);
CREATE TABLE saved_analyses (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	data_set_id INTEGER, 
	folded TEXT NOT NULL, 
	name TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	note TEXT NOT NULL, 
	options JSON NOT NULL, 
	source JSON NOT NULL, 
	data_version INTEGER, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT, 
	CONSTRAINT fk_saved_analyses_data_set_id FOREIGN KEY(data_set_id) REFERENCES data_sets (id)
);
INSERT INTO "saved_analyses" VALUES(1,1,'cpk','Cpk','capability','','{"value": "\u0420\u0430\u0437\u043c\u0435\u0440", "lsl": 24.9, "rules": [1, 2], "name": null}','{}',NULL,1,'2026-12-21 05:52:13.599656','admin','',NULL,0,NULL);
CREATE TABLE schema_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT schema_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "schema_version" VALUES('0001');
CREATE TABLE sign_in_attempts (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	name_sha256 TEXT NOT NULL, 
	address TEXT NOT NULL, 
	CONSTRAINT pk_sign_in_attempts PRIMARY KEY (id)
);
INSERT INTO "sign_in_attempts" VALUES(1,'2026-12-21 05:52:13.786071','6382b3cc881412b77bfcaeed026001c00d9e3025e66c20f6e7e92f079851462a','');
CREATE TABLE signals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	subgroup_id INTEGER NOT NULL, 
	limits_id INTEGER NOT NULL, 
	panel TEXT NOT NULL, 
	description TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	action TEXT NOT NULL, 
	closed_by TEXT NOT NULL, 
	rule INTEGER NOT NULL, 
	closed_at DATETIME, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT, 
	CONSTRAINT fk_signals_subgroup_id FOREIGN KEY(subgroup_id) REFERENCES subgroups (id) ON DELETE CASCADE, 
	CONSTRAINT fk_signals_limits_id FOREIGN KEY(limits_id) REFERENCES limits (id)
);
INSERT INTO "signals" VALUES(1,2,1,'Range','','','','',1,NULL,1,'2026-12-21 05:52:13.545273','admin','',NULL,0,NULL);
CREATE TABLE standard_uses (
	id INTEGER NOT NULL, 
	verification_id INTEGER NOT NULL, 
	standard_id INTEGER NOT NULL, 
	CONSTRAINT pk_standard_uses PRIMARY KEY (id), 
	CONSTRAINT uq_standard_uses_verification_id_standard_id UNIQUE (verification_id, standard_id), 
	CONSTRAINT fk_standard_uses_verification_id FOREIGN KEY(verification_id) REFERENCES verifications (id) ON DELETE CASCADE, 
	CONSTRAINT fk_standard_uses_standard_id FOREIGN KEY(standard_id) REFERENCES instruments (id)
);
INSERT INTO "standard_uses" VALUES(1,1,1);
CREATE TABLE subgroups (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	characteristic_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	note TEXT NOT NULL, 
	taken_at DATETIME NOT NULL, 
	size DOUBLE, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT, 
	CONSTRAINT uq_subgroups_characteristic_id_number UNIQUE (characteristic_id, number), 
	CONSTRAINT fk_subgroups_characteristic_id FOREIGN KEY(characteristic_id) REFERENCES characteristics (id) ON DELETE CASCADE
);
INSERT INTO "subgroups" VALUES(1,1,1,'','','2024-03-31 00:30:00.123456',NULL,1,'2026-12-21 05:52:13.545273','admin','',NULL,0,NULL);
INSERT INTO "subgroups" VALUES(2,1,2,'night','','2026-12-21 05:52:13.545273',NULL,1,'2026-12-21 05:52:13.545273','admin','',NULL,0,NULL);
CREATE TABLE tokens (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_tokens PRIMARY KEY (id), 
	CONSTRAINT uq_tokens_sha256 UNIQUE (sha256), 
	CONSTRAINT fk_tokens_account_id FOREIGN KEY(account_id) REFERENCES accounts (id) ON DELETE CASCADE
);
INSERT INTO "tokens" VALUES(1,1,'b4efad2ec6133074bbcdd61745740eb6ca80d89ea0657453c34c75175439d0dc','2026-12-21 17:52:14.096010');
CREATE TABLE verifications (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	instrument_id INTEGER NOT NULL, 
	date DATE NOT NULL, 
	as_found TEXT NOT NULL, 
	as_left TEXT NOT NULL, 
	performed_by TEXT NOT NULL, 
	certificate TEXT NOT NULL, 
	note TEXT NOT NULL, 
	adjusted BOOLEAN, 
	imported_as TEXT, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	void_reason TEXT NOT NULL, 
	voided_at DATETIME, 
	demo BOOLEAN NOT NULL, 
	request_key TEXT, 
	CONSTRAINT fk_verifications_instrument_id FOREIGN KEY(instrument_id) REFERENCES instruments (id) ON DELETE CASCADE
);
INSERT INTO "verifications" VALUES(1,2,'2024-01-31','fail','pass','','','',NULL,NULL,1,'2026-12-21 05:52:13.479577','admin','',NULL,0,'1e0c0adaad8a262bcfa6c751208f593e8410db4897b739df3f17dd7b5c6eb386');
INSERT INTO "verifications" VALUES(2,3,'2023-05-01','pass','unknown','','','',NULL,'9c3869408a4544b6a7b518b69a7f7182',1,'2026-12-21 05:52:13.491417','admin','',NULL,0,NULL);
INSERT INTO "verifications" VALUES(3,3,'2024-05-01','pass','unknown','','','',NULL,'aa49372f78914863dd1a2adc4f4b1f5c',1,'2026-12-21 05:52:13.491417','admin','',NULL,0,NULL);
CREATE INDEX ix_audit_entries_at ON audit_entries (at);
CREATE INDEX ix_audit_entries_table_name_last_id ON audit_entries (table_name, last_id);
CREATE UNIQUE INDEX uq_accounts_request_key ON accounts (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_accounts_live ON accounts (folded) WHERE voided_at IS NULL;
CREATE INDEX ix_tokens_account_id ON tokens (account_id);
CREATE UNIQUE INDEX uq_families_request_key ON families (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_families_live ON families (folded) WHERE voided_at IS NULL;
CREATE UNIQUE INDEX uq_instruments_request_key ON instruments (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_instruments_live ON instruments (folded) WHERE voided_at IS NULL;
CREATE INDEX ix_instruments_family_id ON instruments (family_id);
CREATE UNIQUE INDEX uq_verifications_request_key ON verifications (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_verifications_live ON verifications (instrument_id, date, as_found, certificate) WHERE voided_at IS NULL;
CREATE INDEX ix_verifications_instrument_id_date_id ON verifications (instrument_id, date, id);
CREATE INDEX ix_points_verification_id ON points (verification_id);
CREATE INDEX ix_standard_uses_standard_id ON standard_uses (standard_id);
CREATE UNIQUE INDEX uq_interval_decisions_request_key ON interval_decisions (request_key) WHERE request_key IS NOT NULL;
CREATE INDEX ix_interval_decisions_family_id ON interval_decisions (family_id);
CREATE UNIQUE INDEX uq_characteristics_request_key ON characteristics (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_characteristics_live ON characteristics (folded) WHERE voided_at IS NULL;
CREATE UNIQUE INDEX uq_limits_request_key ON limits (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_subgroups_request_key ON subgroups (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_signals_request_key ON signals (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_signals_live ON signals (subgroup_id, panel, rule) WHERE voided_at IS NULL;
CREATE INDEX ix_signals_limits_id ON signals (limits_id);
CREATE INDEX ix_signals_subgroup_id ON signals (subgroup_id);
CREATE UNIQUE INDEX uq_sampling_schemes_request_key ON sampling_schemes (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_sampling_schemes_live ON sampling_schemes (folded) WHERE voided_at IS NULL;
CREATE UNIQUE INDEX uq_lots_request_key ON lots (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_lots_live ON lots (scheme_id, folded) WHERE voided_at IS NULL;
CREATE INDEX ix_lots_scheme_id ON lots (scheme_id);
CREATE UNIQUE INDEX uq_data_sets_request_key ON data_sets (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_data_sets_live ON data_sets (folded) WHERE voided_at IS NULL;
CREATE UNIQUE INDEX uq_saved_analyses_request_key ON saved_analyses (request_key) WHERE request_key IS NOT NULL;
CREATE UNIQUE INDEX uq_saved_analyses_live ON saved_analyses (folded) WHERE voided_at IS NULL;
CREATE INDEX ix_saved_analyses_data_set_id ON saved_analyses (data_set_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('families',1);
INSERT INTO "sqlite_sequence" VALUES('instruments',4);
INSERT INTO "sqlite_sequence" VALUES('verifications',3);
INSERT INTO "sqlite_sequence" VALUES('interval_decisions',1);
INSERT INTO "sqlite_sequence" VALUES('characteristics',1);
INSERT INTO "sqlite_sequence" VALUES('limits',1);
INSERT INTO "sqlite_sequence" VALUES('subgroups',2);
INSERT INTO "sqlite_sequence" VALUES('signals',1);
INSERT INTO "sqlite_sequence" VALUES('sampling_schemes',1);
INSERT INTO "sqlite_sequence" VALUES('lots',2);
INSERT INTO "sqlite_sequence" VALUES('data_sets',1);
INSERT INTO "sqlite_sequence" VALUES('saved_analyses',1);
INSERT INTO "sqlite_sequence" VALUES('accounts',1);
COMMIT;
