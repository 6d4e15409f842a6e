--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: refuse_change(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE EXCEPTION '% are append-only', TG_TABLE_NAME;
END$$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: aliases; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.aliases (
    model text NOT NULL COLLATE pg_catalog."C",
    alias text NOT NULL COLLATE pg_catalog."C",
    version integer NOT NULL
);


--
-- Name: dataset_chunks; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.dataset_chunks (
    content_id text NOT NULL COLLATE pg_catalog."C",
    column_index integer NOT NULL,
    chunk_index integer NOT NULL,
    cells bytea NOT NULL
);


--
-- Name: datasets; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.datasets (
    id text NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    content_id text NOT NULL COLLATE pg_catalog."C",
    summary text NOT NULL
);


--
-- Name: event_head; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.event_head (
    id integer NOT NULL,
    sequence bigint NOT NULL,
    hash text,
    occurred_at timestamp with time zone,
    CONSTRAINT event_head_id_check CHECK ((id = 1))
);


--
-- Name: events; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.events (
    sequence bigint NOT NULL,
    occurred_at timestamp with time zone NOT NULL,
    actor text NOT NULL,
    type text NOT NULL,
    model text COLLATE pg_catalog."C",
    version integer,
    alias text COLLATE pg_catalog."C",
    previous_version integer,
    decision text,
    reason text,
    dataset_id text,
    content_hash text,
    record_hash text,
    hash text NOT NULL
);


--
-- Name: idempotency_keys; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.idempotency_keys (
    actor text NOT NULL,
    value text NOT NULL,
    request_hash text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    result text
);


--
-- Name: job_chunks; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.job_chunks (
    job_id text NOT NULL COLLATE pg_catalog."C",
    step integer NOT NULL,
    attempt integer NOT NULL,
    "position" bigint NOT NULL,
    content bytea NOT NULL
);


--
-- Name: job_counter; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.job_counter (
    id integer NOT NULL,
    sequence bigint NOT NULL,
    CONSTRAINT job_counter_id_check CHECK ((id = 1))
);


--
-- Name: job_requests; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.job_requests (
    job_id text NOT NULL COLLATE pg_catalog."C",
    head text NOT NULL,
    body bytea NOT NULL
);


--
-- Name: job_steps; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.job_steps (
    job_id text NOT NULL COLLATE pg_catalog."C",
    step integer NOT NULL,
    starts integer NOT NULL,
    attempt integer,
    bytes bigint,
    instance text
);


--
-- Name: jobs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.jobs (
    id text NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    status text NOT NULL,
    path text NOT NULL,
    version integer,
    created_by text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    progress double precision DEFAULT 0 NOT NULL,
    shards integer NOT NULL,
    shards_done integer DEFAULT 0 NOT NULL,
    fingerprint text,
    changed_registry boolean DEFAULT false NOT NULL,
    idempotency_key text,
    request_hash text,
    result_headers text,
    error text
);


--
-- Name: models; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.models (
    name text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL,
    latest_version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL
);


--
-- Name: qrtz_blob_triggers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_blob_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    blob_data bytea
);


--
-- Name: qrtz_calendars; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_calendars (
    sched_name text NOT NULL,
    calendar_name text NOT NULL,
    calendar bytea NOT NULL
);


--
-- Name: qrtz_cron_triggers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_cron_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    cron_expression text NOT NULL,
    time_zone_id text
);


--
-- Name: qrtz_execution_history; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_execution_history (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    instance_name text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    fired_time bigint NOT NULL,
    run_time bigint NOT NULL,
    succeeded boolean NOT NULL,
    error_message text,
    retry_attempt integer DEFAULT 0 NOT NULL,
    retry_scheduled boolean DEFAULT false NOT NULL,
    execution_log text,
    result integer,
    summary text,
    metrics text,
    manual boolean,
    fire_instance_id text,
    job_input text,
    job_input_too_large boolean
);


--
-- Name: qrtz_fired_triggers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_fired_triggers (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    instance_name text NOT NULL,
    fired_time bigint NOT NULL,
    sched_time bigint NOT NULL,
    priority integer NOT NULL,
    state text NOT NULL,
    job_name text,
    job_group text,
    is_nonconcurrent boolean NOT NULL,
    requests_recovery boolean,
    execution_group character varying(200),
    progress integer,
    progress_message character varying(250),
    interrupt_requested_time bigint
);


--
-- Name: qrtz_job_details; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_job_details (
    sched_name text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    description text,
    job_class_name text NOT NULL,
    is_durable boolean NOT NULL,
    is_nonconcurrent boolean NOT NULL,
    is_update_data boolean NOT NULL,
    requests_recovery boolean NOT NULL,
    job_data bytea
);


--
-- Name: qrtz_job_status; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_job_status (
    sched_name text NOT NULL,
    job_group text NOT NULL,
    job_name text NOT NULL,
    first_fired_time bigint NOT NULL,
    last_fired_time bigint NOT NULL,
    last_result integer NOT NULL,
    last_run_time bigint NOT NULL,
    last_instance_name text NOT NULL,
    last_entry_id text,
    last_summary text,
    last_success_time bigint,
    last_failure_time bigint,
    last_failure_message text,
    consecutive_failures integer DEFAULT 0 NOT NULL,
    run_count bigint DEFAULT 0 NOT NULL,
    failure_count bigint DEFAULT 0 NOT NULL
);


--
-- Name: qrtz_locks; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_locks (
    sched_name text NOT NULL,
    lock_name text NOT NULL
);


--
-- Name: qrtz_misfire_history; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_misfire_history (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    instance_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    job_name text,
    job_group text,
    misfire_time bigint NOT NULL,
    sched_time bigint,
    reason integer
);


--
-- Name: qrtz_paused_job_grps; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_paused_job_grps (
    sched_name text NOT NULL,
    job_group text NOT NULL,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint
);


--
-- Name: qrtz_paused_trigger_grps; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_paused_trigger_grps (
    sched_name text NOT NULL,
    trigger_group text NOT NULL,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint
);


--
-- Name: qrtz_scheduler_state; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_scheduler_state (
    sched_name text NOT NULL,
    instance_name text NOT NULL,
    last_checkin_time bigint NOT NULL,
    checkin_interval bigint NOT NULL,
    quartz_version character varying(20)
);


--
-- Name: qrtz_simple_triggers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_simple_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    repeat_count bigint NOT NULL,
    repeat_interval bigint NOT NULL,
    times_triggered bigint NOT NULL
);


--
-- Name: qrtz_simprop_triggers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_simprop_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    str_prop_1 text,
    str_prop_2 text,
    str_prop_3 text,
    int_prop_1 integer,
    int_prop_2 integer,
    long_prop_1 bigint,
    long_prop_2 bigint,
    dec_prop_1 numeric,
    dec_prop_2 numeric,
    bool_prop_1 boolean,
    bool_prop_2 boolean,
    time_zone_id text
);


--
-- Name: qrtz_triggers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.qrtz_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    description text,
    next_fire_time bigint,
    prev_fire_time bigint,
    priority integer,
    trigger_state text NOT NULL,
    trigger_type text NOT NULL,
    start_time bigint NOT NULL,
    end_time bigint,
    calendar_name text,
    misfire_instr smallint,
    misfire_orig_fire_time bigint,
    execution_group character varying(200),
    preferred_node character varying(200),
    preferred_node_auto boolean DEFAULT false NOT NULL,
    retry_policy character varying(250),
    retry_attempt integer,
    continues_trigger_name text,
    continues_trigger_group text,
    continuation_condition integer,
    overlap_policy integer,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint,
    misfire_threshold bigint,
    fixed_delay boolean,
    job_data bytea
);


--
-- Name: schemaversions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.schemaversions (
    schemaversionsid integer NOT NULL,
    scriptname character varying(255) NOT NULL,
    applied timestamp without time zone NOT NULL
);


--
-- Name: schemaversions_schemaversionsid_seq; Type: SEQUENCE; Schema: public; Owner: -
--

CREATE SEQUENCE public.schemaversions_schemaversionsid_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: schemaversions_schemaversionsid_seq; Type: SEQUENCE OWNED BY; Schema: public; Owner: -
--

ALTER SEQUENCE public.schemaversions_schemaversionsid_seq OWNED BY public.schemaversions.schemaversionsid;


--
-- Name: secrets; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.secrets (
    name text NOT NULL,
    value text NOT NULL
);


--
-- Name: versions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.versions (
    model text NOT NULL COLLATE pg_catalog."C",
    version integer NOT NULL,
    kind text NOT NULL,
    hash text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    created_by text NOT NULL,
    engine_version text NOT NULL,
    description text,
    data_vintage text,
    dataset_id text,
    dataset_sha256 text,
    dataset_rows integer,
    warnings text NOT NULL,
    fit text,
    document jsonb NOT NULL,
    evidence text
);


--
-- Name: schemaversions schemaversionsid; Type: DEFAULT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.schemaversions ALTER COLUMN schemaversionsid SET DEFAULT nextval('public.schemaversions_schemaversionsid_seq'::regclass);


--
-- Data for Name: aliases; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.aliases (model, alias, version) FROM stdin;
pair	live	1
\.


--
-- Data for Name: dataset_chunks; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.dataset_chunks (content_id, column_index, chunk_index, cells) FROM stdin;
908269f07bee462f9cf551fabdd3c7ed	-1	0	\\x8b0080300003
908269f07bee462f9cf551fabdd3c7ed	0	1	\\x0ba5020080aaaaaaea5f8f27056616611161f8af4e7cbb6dab9c8671b3d3291e1e1e060fc3613afc180c1e60dd98769c1c8b4891360f8fe5afa572cdee0aeab1fad75cc1d82da6eb01d72e90faa890e4463c93669be47deed69edcb7f3f088faa3e250aad82bbac5e62cfcedf555b9c5601f5e71ff45445f776fe8072174e98fb939d5aca0db40421f41d75cf6162342d627767cc981513a7ce6dcfc4a39ed90e7f4e3ee3f5ad1ad5de97a1224cea0fa9f0b6ac5b9d33caa3ed37358dc8dcb7b04cea0f0e53a644dc1f223f2034d70d55bb0834b7804bf7935bdcbced57393a2b986fe0629ed71547f0c3cb57355aa2648fc1f4aff525be19d79d1e3ead32cc9e329e7b1ebb7c7bd136970fd487c862aae0474cb3e35952fa9a0829b2c734d357ff779a76df5d465bb7e667c65b7b3f46b11a849ff39d1f0f154e799777269533055391b3cf8557f3ba02706bcb9962f869be38657941aca16eb525b7fd4bb18ad82c8796223fbcf958ba72c3055792cfeab24dcf051d0e9f013bcc5c13f9b6ae63475fd54f3793ce6987abd57b914fb8f776639255b6b19531d0733b2b600f29c573c659ffb67d494cfeabbc7c6bfdebee64835f16393a8d9fadeaadd14968c358b4449d64f6737ccc61a98856fe37ca118dc2ceb919964dd8fa6bb2faaebb098c69fbe256663c2fd14080c15913b9285339ae3ac152f9d3ea28e38f13ec546f88f18850535f6ec63f8dba45b17c1c8f836fab1ce305cb7a9f74e1822052f7940576f8911f63a4ada693dcd189a52ff1dd68cd961e7f0b3b1fd1f39c79d832122725ee9f8cee13284e61a7fc5ecc6374daf93be41aa578226f56d4e77d59a835b16bf07dd10b82072073fbc01
908269f07bee462f9cf551fabdd3c7ed	1	2	\\x8bba020080aaaaaaea5f8f27051666611611f837277bc97a602dd33670dce4646525727212409bca2f2364246e4c3b4e8ed950114be2e199fac3b296675cef8b105823ef37583d1981578fd97f007ba905a17997c9e171e6771d169abb2df40b99a63fb2e70d6e52c7636fa809fe1b77569820aac033d27d1dae32dacd6dde7f9728aea27ec299b83da57dacfb7397266efbac075c74a37f566c77b757175b6af174f72978afe85c651eab3e368086d4dce469f82b1b4715b2247bbb573f4b03e1e47cdc0c56ffeb9caed0375e3daf51b8f097a1b8aeef8ecc35ad6f65b0c76c8d557599eb7f5dbc6aed6133f00307b15f6fcedcf36c1f083c50f6e0073be7b823abb80ed4a4ff5563a46c7c8e5852a9df70e85b6c66fd88e3e3b52b35291b5335cdf2cf606879d85393f72fa879f901af1127d3958b0a293fb5b75509843c163e2ef2dd6cc5c3b7d2dafa6d05ae695374854779ffa86ca37bc686f468fe13077d10c3ccebf0c3a82e1c73e2693b627f2699bbdd688618d9955f288352cb9e1519dffe52ee506666e7d15a548bb78835738fc5ef85973766423fa63f176c14978abf3dc49fcc27afb0b373a69b2f44573277c615b45e7429beb1dad88b5a32183e71fe887da89a3dd723f4b3b8a99d50f3144fd3fb53aa868d42d2219a83efbb85ce58ab8d8f9a5f31b7a3437a46dc9ea8e97cb2f7566a07b7ba3617ad1a8c7c03a17878e240c89e2522374a3f1abfbd13d7b2b24bbe9c59fad8a3df0706c9abcf26c6e7b476d10dbd97c9bcde99065ad2ed63ef479069a9d98e1fddbf2a331b6fba251e9a7f1c9436136df73319d3d3383cec4e5abdd55df89b01dd35f1a926d3533fc0ddd674b5ea354a60643d0c2bf4ab43cfdc78db07e635f74b42cf902b5e3f3c3cbc01
47f9ff1289bd431788c5978755a420d4	-1	0	\\x8b0080300003
47f9ff1289bd431788c5978755a420d4	0	1	\\x8b2b0100a001606264c2061cfb4e618491c07030666cd14b66ebfa6f
47f9ff1289bd431788c5978755a420d4	1	2	\\x8ba5010080aaaaaaea5f8f476616651166aae8a26ea2c1e531b170c1f0294e76211ac27f06defc6dc9fded246f99f1d6ffbd8fb00fe32ed31d9bc49bdbfd75acfe3ebca8ab0e237ed848972fad6b8e9cb0b65d05543162c246fef225bb66c917d6a6ab2b158c60d8c8295ffaae3179c3daebea422923103692e54b72cd273bacddaeee28a19691085fa26b449eaed659dd528e1a46b46b14c2d790acae76b2ba4f59ea31225d231bbe066476b5caea86f2a966c4758d4cf852c9e86a99d58932d4cf08778ddcf0a5b8a6b4e8ea48117518f1c346ba7c695d73e48675e82aa48a111336f2972fd935cbbfbe3c3cbc4d1f1ede
47f9ff1289bd431788c5978755a420d4	2	3	\\x8b570200a0015c6068c0015cfc4a91ea0a1b8c396e50399d0c03
47f9ff1289bd431788c5978755a420d4	3	4	\\x8b57020020610072e0002e7ea54875850dc61c37a8a99361
38a82a80308941f0b6e44f50965a493d	-1	0	\\x8b0080300003
38a82a80308941f0b6e44f50965a493d	0	1	\\x0bcd020080aaaaaaea5f8f27056616665934dbb03d00ab974cbb8610e449e4e4e4cb979b762f2b4f2291937363da71724c6c8a64e2e19382a67ee910cc74843375f915b97f27ab3a52d3ba47e0bb2e57758c717cecfed456cee8767cc9ecabf067d33d5da09a97af1efbb72e37bd579dbe30ef52f5af3a7b35b5deee87c7f65f8c3de21540f1b96381e8bf5cf6b9bb72a3003cf5db41b6c1d222398bb040f617ba73bb33c1550016f767cbb577e51db602cfe2d76d8ff73610fa584530fddd9b4d4f41fd77fe0fe6576b12341b563d1effcdac7509817a789cfeb3b8667368573d6dfe42de3d4ddc4c58d40731b81e8eb1153c76d85f73d3f2a398d9e411fc87eaa08df2e81112d67817394bd4ec6b00153cc29fb8b43bb39528c13b989f69eba69c8bf864fcdc311b0ed4e44258a0f09b395a527afbf8ec549351a36f1cfbc3b0e47cf68006b599e2b85561e0ea501916e745e8ea7e67c18c32d7da52e8057f71123a75db5bccbca1ec79b90cb47333f1f623eb0b202b9726981503c99f20987271aee33508ef20f6e78abc22d47e44be6042b3edec3537bcf6cb774da64f2b8758c063d5c7552fa7bc86b7e30b0d713feb9506ab26611fc9afa9bb38a5ed7912b99dd3ae2908d2b6180a78747f9c646cbcd7422c5eec8f41f5d15375ca99fcf84f004ec606bdcac4304895b5b5ad131fa87735ba72e97aa51b59b4acf95d8ee1b8d7857d6227ef57845e3b271efb428ca9fab70bd99add01a999f83cb499bdc276c493daf583f4ad01bc3bf014b2c8a083e50e6fa27dab283c36be27e8a82a261e365e4cfffd8496a73a97e7a60feca8f993c6b4993e47c3e58ba23556a96aa01cf31c7a6730e6156c88f93b3b229ac43985282d9432d8aec82ac24094c933350164ad2520ebf75cffcb401de06a8f1f57dfe753ab8011fdf0f0f0f006
38a82a80308941f0b6e44f50965a493d	1	2	\\x0bcb020080aaaaaaea5f8f27051666611611f83736f636546bc55c779c475c8844a2918ae4b2f8e3229168d48dad3119652a60251e3eaee2f50758e901ef58797814ffb4e66c9287db5ba6b9f715189dae5aebc41bf287c82c5928d82f9cdff49fc9add3b2537ed27de794c6787afab1f87344467dd354925a038f9d2fa56fef006e63366129f057f1844251a260078fc30f61126f54c513dba194f9595b9555d6bc8b26f463a6786cd6e6d6f800af20fac3614f79bd983cb23f46cb99b4a4eacf6b58f8cdc34d5075321f837f759480ceddbd42b70ed5df5742614674f593820effb59b3be84df111154a81514ab825d91749f71f9ebab93730ab41b7f853eb9157d3e802ec5076f75f17b982d01334d652fd114fb584262d1f818aba7fba74b38ff68395c01f1bac2f4d02f171f74fae6295471c1c0f82521fa99b3d90ad99b426fda7373388e2de17ee5b7f5e9fb4434aa2baf04255df5b3b9b88a414458af30f9b6c94d5694483d4afb0cfea761174d3da5bdd8da53a253d713f97be8659069c66bdc7cab701c0e9558d5f831545ada344757e59a026eeeb70a070aa86d6e4b66d2c39dce0f096379e5e10da541d7961ff1c60585e6bc1edd8c32c790fab6b7ac51e35122c2fd4f7d1bb334e935ab3ee13ce948c939123de46f663f6a306d53d9e8d7be65fb2fa5d77980ad0d06bf8e35c6ca57de123f975c8b4ad0ceb91f8e34a6a289667b286a49e251f8d5bcb0fc291f3fea505286b6b3c8fd6d780b45d57614a5852e67a775935da69f02f1812d55b83ad2b9c9240445a1f054b6d9c67143a7f12987b022c43eb47b0bac4f1a938bc35dc23adc06781cd0ae5fdd0fc1cfb9b952d69b6ed3cf2be4b6bd7c89339f9883fa563482ce780bb3c6e7df1d8fa04d19749b766dd2fe4e285c1ba7b787803
\.


--
-- Data for Name: datasets; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.datasets (id, sequence, content_id, summary) FROM stdin;
book	4	908269f07bee462f9cf551fabdd3c7ed	{"id":"book","sha256":"7a2611e3d66a8d01a7ff00c770704cba8688c764b6bdc91bae62c64dbec051d5","rows":200,"columns":[{"name":"a","type":0,"missing":0,"zeros":143,"min":0,"max":317.89210484447915,"mean":39.302440819755745,"decimal":0},{"name":"b","type":0,"missing":0,"zeros":140,"min":0,"max":694.9412914389089,"mean":89.09664020498491,"decimal":0}],"read":{"format":"csv","compression":null,"encoding":"utf-8","delimiter":",","decimal":0,"sheet":null,"headerRow":1,"totalsRow":null},"warnings":[],"createdAt":"2026-12-24T05:46:55.261034Z","createdBy":"anonymous","claims":null}
motor	6	47f9ff1289bd431788c5978755a420d4	{"id":"motor","sha256":"e38ef95ff4e1df69937f23804e16cf87f4ff4c6feef90c7c41bf2ddef7b7936d","rows":300,"columns":[{"name":"n","type":0,"missing":0,"zeros":200,"min":0,"max":2,"mean":0.4166666666666667,"decimal":0},{"name":"s","type":0,"missing":0,"zeros":200,"min":0,"max":1391,"mean":315.1666666666667,"decimal":0},{"name":"en","type":0,"missing":0,"zeros":0,"min":0.4,"max":0.4,"mean":0.4000000000000021,"decimal":0},{"name":"es","type":0,"missing":0,"zeros":0,"min":900,"max":900,"mean":900,"decimal":0}],"read":{"format":"csv","compression":null,"encoding":"utf-8","delimiter":",","decimal":0,"sheet":null,"headerRow":1,"totalsRow":null},"warnings":[],"createdAt":"2026-12-24T05:46:55.322334Z","createdBy":"anonymous","claims":null}
swapped	8	38a82a80308941f0b6e44f50965a493d	{"id":"swapped","sha256":"f3f20cdbc38a9ab50e7fd627f20527af70738768deb807b8fa6f07a69c01a7e8","rows":200,"columns":[{"name":"a","type":0,"missing":0,"zeros":138,"min":0,"max":330.7856676301261,"mean":45.370944186211794,"decimal":0},{"name":"b","type":0,"missing":0,"zeros":138,"min":0,"max":841.5969091585744,"mean":90.72553671003128,"decimal":0}],"read":{"format":"csv","compression":null,"encoding":"utf-8","delimiter":",","decimal":0,"sheet":null,"headerRow":1,"totalsRow":null},"warnings":[],"createdAt":"2026-12-24T05:46:57.225433Z","createdBy":"anonymous","claims":null}
\.


--
-- Data for Name: event_head; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.event_head (id, sequence, hash, occurred_at) FROM stdin;
1	8	5541fb4b3e76241fcfdb6fef8c43376220167a872612c2fc0cb6923b6a8a35e6	2026-12-24 05:46:57.225433+00
\.


--
-- Data for Name: events; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.events (sequence, occurred_at, actor, type, model, version, alias, previous_version, decision, reason, dataset_id, content_hash, record_hash, hash) FROM stdin;
1	2026-12-24 05:46:54.478705+00	anonymous	version-created	pair	1	\N	\N	\N	\N	\N	ceb2f5e6542b131b40bc3164bdf7e7fadc1aeff3f6896fcd9dd5a25b16f0ed0e	579099c32ed2e468d2ad299f4911986f8860e3d5f5372bebaff246860bcdb534	062983d0e35586beead4c9c06d9bafe6926b401331dddae1f33e80d23ca2ff40
2	2026-12-24 05:46:54.694965+00	anonymous	alias-moved	pair	1	live	\N	\N	\N	\N	ceb2f5e6542b131b40bc3164bdf7e7fadc1aeff3f6896fcd9dd5a25b16f0ed0e	\N	2dcdd27b9be792eaee020c3bf920d5727c1555c005f3dd047357a51c7aa086dd
3	2026-12-24 05:46:54.858478+00	anonymous	version-created	motor	1	\N	\N	\N	\N	\N	a95affe086919f014b516e1f678cd24872372a788abdc18f472b97c743c1868f	28cb8a7264d198633b88c194937c20a439ad58e9d7ad1b154bf10904d339c0a2	1e57390dbe2030123aaf1146447442ec7171637a1849e767bf4261948c6ab6e5
4	2026-12-24 05:46:55.261034+00	anonymous	dataset-stored	\N	\N	\N	\N	\N	\N	book	7a2611e3d66a8d01a7ff00c770704cba8688c764b6bdc91bae62c64dbec051d5	\N	c44ef4cccb85d411a6b256219536c8b074ca38478d249639c2f51804bc776121
5	2026-12-24 05:46:55.313017+00	anonymous	dataset-stored	\N	\N	\N	\N	\N	\N	swapped	61ff467243a9bcec263a15b0c3bd2545a33d57621b84b4d5ea7ad97fb2657b49	\N	e08f0df85340d21647ef0faa15eced33c78a24758443379fd3000de9c5eae811
6	2026-12-24 05:46:55.322334+00	anonymous	dataset-stored	\N	\N	\N	\N	\N	\N	motor	e38ef95ff4e1df69937f23804e16cf87f4ff4c6feef90c7c41bf2ddef7b7936d	\N	d26976a498d7f1c65a363e4955fe52f996bddd3120ba1938efa9b2d15aac2996
7	2026-12-24 05:46:57.193334+00	anonymous	dataset-deleted	\N	\N	\N	\N	\N	\N	swapped	61ff467243a9bcec263a15b0c3bd2545a33d57621b84b4d5ea7ad97fb2657b49	\N	16d83f5ff27264681f418f3a691c3ecdef722638857717930bf34737e5b1abd8
8	2026-12-24 05:46:57.225433+00	anonymous	dataset-stored	\N	\N	\N	\N	\N	\N	swapped	f3f20cdbc38a9ab50e7fd627f20527af70738768deb807b8fa6f07a69c01a7e8	\N	5541fb4b3e76241fcfdb6fef8c43376220167a872612c2fc0cb6923b6a8a35e6
\.


--
-- Data for Name: idempotency_keys; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.idempotency_keys (actor, value, request_hash, created_at, result) FROM stdin;
\.


--
-- Data for Name: job_chunks; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.job_chunks (job_id, step, attempt, "position", content) FROM stdin;
\.


--
-- Data for Name: job_counter; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.job_counter (id, sequence) FROM stdin;
1	17
\.


--
-- Data for Name: job_requests; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.job_requests (job_id, head, body) FROM stdin;
b6dda34f63cb45198b979ebf70a7bd12	{"route":"/v1/models/{name}/versions/{ref}/conditional-expectation","routeValues":{"name":"pair","ref":"1"},"query":"","accept":null}	\\x7b22746172676574223a202261222c2022676976656e223a205b7b22706572696c223a202262222c202261626f76655175616e74696c65223a20302e3939393939397d5d2c20226d6574686f64223a20226163636570742d72656a656374222c202273696d756c6174696f6e73223a20313030303030303030302e307d
52308ddf92654a75b9ed652879198e0f	{"route":"/v1/fits/vine","routeValues":{},"query":"","accept":null}	\\x7b226d6f64656c223a2022666974746564222c2022646174617365744964223a2022626f6f6b222c2022706572696c73223a205b2261222c202262225d7d
3570631024904c6ab2d3bf00dec342af	{"route":"/v1/fits/copula","routeValues":{},"query":"","accept":null}	\\x7b226d6f64656c223a20226a6f696e74222c2022646174617365744964223a2022626f6f6b222c2022636f6c756d6e73223a205b2261222c202262225d7d
16a4e42c1b6f4a9ab0ab903ee97ef483	{"route":"/v1/fits/frequency-severity","routeValues":{},"query":"","accept":null}	\\x7b226d6f64656c223a2022636f756e7473222c2022646174617365744964223a20226d6f746f72222c2022636f6c756d6e73223a207b22636c61696d436f756e74223a20226e222c2022617665726167655365766572697479223a202273222c20226578706563746564436f756e74223a2022656e222c202265787065637465645365766572697479223a20226573227d2c20226672657175656e6379223a207b2266616d696c79223a2022706f6973736f6e227d2c20227365766572697479223a207b2266616d696c79223a202267616d6d61227d7d
60d734d999704be9acacd3f7ace42e63	{"route":"/v1/dependence-tests","routeValues":{},"query":"","accept":null}	\\x7b22646174617365744964223a20226d6f746f72222c2022636f6c756d6e73223a207b22636c61696d436f756e74223a20226e222c2022617665726167655365766572697479223a202273222c20226578706563746564436f756e74223a2022656e222c202265787065637465645365766572697479223a20226573227d2c20226672657175656e6379223a207b2266616d696c79223a2022706f6973736f6e227d2c20227365766572697479223a207b2266616d696c79223a202267616d6d61227d7d
bcfaa793b93d40e5af902b714b681bc3	{"route":"/v1/simulations","routeValues":{},"query":"","accept":null}	\\x7b227374657073223a5b7b227661726961626c65223a2278222c22646973747269627574696f6e223a7b2266616d696c79223a2270617265746f222c22706172616d6574657273223a7b227368617065223a332c227363616c65223a317d2c22626f6479223a6e756c6c7d2c22636f6d706f756e64223a6e756c6c2c226c6179657273223a6e756c6c2c2276616c756573223a6e756c6c2c22646174617365744964223a6e756c6c2c22636f6c756d6e223a6e756c6c2c22666f726d756c61223a6e756c6c2c226170706c79223a6e756c6c2c226170706c794d6f64656c223a6e756c6c2c22746f223a6e756c6c7d2c7b227661726961626c65223a2279222c22646973747269627574696f6e223a7b2266616d696c79223a2270617265746f222c22706172616d6574657273223a7b227368617065223a332c227363616c65223a327d2c22626f6479223a6e756c6c7d2c22636f6d706f756e64223a6e756c6c2c226c6179657273223a6e756c6c2c2276616c756573223a6e756c6c2c22646174617365744964223a6e756c6c2c22636f6c756d6e223a6e756c6c2c22666f726d756c61223a6e756c6c2c226170706c79223a6e756c6c2c226170706c794d6f64656c223a6e756c6c2c22746f223a6e756c6c7d2c7b227661726961626c65223a6e756c6c2c22646973747269627574696f6e223a6e756c6c2c22636f6d706f756e64223a6e756c6c2c226c6179657273223a6e756c6c2c2276616c756573223a6e756c6c2c22646174617365744964223a6e756c6c2c22636f6c756d6e223a6e756c6c2c22666f726d756c61223a6e756c6c2c226170706c79223a6e756c6c2c226170706c794d6f64656c223a7b226e616d65223a2270616972222c22726566223a2231227d2c22746f223a5b2278222c2279225d7d5d2c2273696d756c6174696f6e73223a3230302c226c6576656c73223a6e756c6c2c22696e636c75646556616c756573223a6e756c6c2c22616c6c6f63617465223a6e756c6c2c2273656564223a307d
dfa960b8f3034ada8264f6eb509ddae2	{"route":"/v1/copulas/evaluate","routeValues":{},"query":"","accept":null}	\\x7b22636f70756c61223a207b2266616d696c79223a2022636c6179746f6e222c2022706172616d6574657273223a207b227468657461223a20327d7d2c2022706f696e7473223a205b5b302e322c20302e375d5d7d
df71b20c404743a595d0bd6bf30fd9ec	{"route":"/v1/copulas/sample","routeValues":{},"query":"","accept":"text/csv"}	\\x7b22636f70756c61223a207b2266616d696c79223a2022636c6179746f6e222c2022706172616d6574657273223a207b227468657461223a20327d7d2c2022636f756e74223a20357d
262cb794f76745d189717fd7d4e1c040	{"route":"/v1/models/{name}/versions/{ref}/score","routeValues":{"name":"pair","ref":"1"},"query":"","accept":null}	\\x7b22646174617365744964223a2022626f6f6b227d
1f31c96694bc4a2cb3c5add80790c478	{"route":"/v1/models/{name}/versions/{ref}/corrections","routeValues":{"name":"motor","ref":"1"},"query":"","accept":null}	\\x7b22706f6c6963696573223a205b7b226578706563746564436f756e74223a20302e322c202265787065637465645365766572697479223a203930307d5d7d
f14ae514cafb4df299f9a9dfe1bde12d	{"route":"/v1/models/{name}/versions/{ref}/aggregate","routeValues":{"name":"pair","ref":"1"},"query":"","accept":null}	\\x7b22706f6c6963696573223a2032302c20227363656e6172696f73223a203530307d
c30a419666c44a5099f057d3d9ee02e9	{"route":"/v1/models/{name}/versions/{ref}/quotes/batch","routeValues":{"name":"pair","ref":"1"},"query":"","accept":"text/csv"}	\\x7b22646174617365744964223a2022626f6f6b222c20227465726d73223a207b2264656475637469626c65223a203130307d7d
dcdedf546a36435d8beacfceda997971	{"route":"/v1/models/{name}/versions/{ref}/quotes/batch","routeValues":{"name":"pair","ref":"1"},"query":"","accept":null}	\\x7b2271756f746573223a205b7b226964223a20225c7530306539222c20227465726d73223a207b2264656475637469626c65223a203130307d7d2c207b226578706f73757265223a202d317d5d7d
088bea366400482a803de18773224cd9	{"route":"/v1/models/{name}/versions/{ref}/conditional-expectation","routeValues":{"name":"pair","ref":"1"},"query":"","accept":null}	\\x7b22746172676574223a202261222c2022676976656e223a205b7b22706572696c223a202262222c202261626f7665416d6f756e74223a20307d5d7d
53f6966a9f104f99a3309954551a5841	{"route":"/v1/models/{name}/versions/{ref}/samples","routeValues":{"name":"pair","ref":"1"},"query":"","accept":null}	\\x7b22636f756e74223a20357d
d77b27808c4648ef9a8fb1167d4d8514	{"route":"/v1/fits/vine","routeValues":{},"query":"","accept":null}	\\xefbbbf7b226d6f64656c223a20226b65796c657373222c2022646174617365744964223a2022626f6f6b222c2022706572696c73223a205b2261222c202262225d7d
d33e2037e89542b78eb40f87c1efaae0	{"route":"/v1/fits/vine","routeValues":{},"query":"","accept":null}	\\x7b226d6f64656c223a202273776170706564222c2022646174617365744964223a202273776170706564222c2022706572696c73223a205b2261222c202262225d7d
\.


--
-- Data for Name: job_steps; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.job_steps (job_id, step, starts, attempt, bytes, instance) FROM stdin;
b6dda34f63cb45198b979ebf70a7bd12	-1	1	\N	\N	\N
\.


--
-- Data for Name: jobs; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.jobs (id, sequence, status, path, version, created_by, created_at, started_at, finished_at, progress, shards, shards_done, fingerprint, changed_registry, idempotency_key, request_hash, result_headers, error) FROM stdin;
52308ddf92654a75b9ed652879198e0f	2	Queued	/v1/fits/vine	\N	anonymous	2026-12-24 05:46:56.423801+00	\N	\N	0	0	0	\N	f	key-0	1f92dbad7ed14ef55cb57a5a431516a06ff8ff6f4c631de83ec345f8a90213e0	\N	\N
3570631024904c6ab2d3bf00dec342af	3	Queued	/v1/fits/copula	\N	anonymous	2026-12-24 05:46:56.495525+00	\N	\N	0	0	0	\N	f	key-1	f73a921261668590a796684a0283e7e100bed794a25201d053a24ceddf47b659	\N	\N
16a4e42c1b6f4a9ab0ab903ee97ef483	4	Queued	/v1/fits/frequency-severity	\N	anonymous	2026-12-24 05:46:56.587049+00	\N	\N	0	0	0	\N	f	key-2	962546e9f9e3b4e18c2444ac4afd5fcefda633fc38f2471464923996bf89c3c4	\N	\N
60d734d999704be9acacd3f7ace42e63	5	Queued	/v1/dependence-tests	\N	anonymous	2026-12-24 05:46:56.607568+00	\N	\N	0	0	0	\N	f	key-3	257d74379b40b0d6ee0deef657665738810f807ed0817ad6f838abb96fda4106	\N	\N
bcfaa793b93d40e5af902b714b681bc3	6	Queued	/v1/simulations	\N	anonymous	2026-12-24 05:46:56.672765+00	\N	\N	0	0	0	\N	f	key-4	90e33b4656f96edaa90bd3b710c69d5e8992294b029c1b0b6e5baa4b910a307e	\N	\N
dfa960b8f3034ada8264f6eb509ddae2	7	Queued	/v1/copulas/evaluate	\N	anonymous	2026-12-24 05:46:56.695972+00	\N	\N	0	0	0	\N	f	key-5	b37aa8c51a12319674a2301c8794a993a3e52d935b91191444ba3fa1020804de	\N	\N
df71b20c404743a595d0bd6bf30fd9ec	8	Queued	/v1/copulas/sample	\N	anonymous	2026-12-24 05:46:56.71992+00	\N	\N	0	0	0	\N	f	key-6	c962559d1f994755ace1e50e74ff86b360fcb285337c777200d2f906b7f26187	\N	\N
262cb794f76745d189717fd7d4e1c040	9	Queued	/v1/models/pair/versions/1/score	1	anonymous	2026-12-24 05:46:56.759515+00	\N	\N	0	0	0	\N	f	key-7	cddc830ee188b25103c1702025675d69b595ce51db2188f85c2c5328ab0601a0	\N	\N
1f31c96694bc4a2cb3c5add80790c478	10	Queued	/v1/models/motor/versions/1/corrections	1	anonymous	2026-12-24 05:46:56.806144+00	\N	\N	0	0	0	\N	f	key-8	7e1c520d3b0060f0ef80171c43273b48b89681a573a44bf9fce2a627745a19cf	\N	\N
f14ae514cafb4df299f9a9dfe1bde12d	11	Queued	/v1/models/pair/versions/1/aggregate	1	anonymous	2026-12-24 05:46:56.868215+00	\N	\N	0	0	0	\N	f	key-9	b87f0f11d4091435eb281f85b0f8b3dabf6bebd2ea9d07e1a864155076f9f5c5	\N	\N
c30a419666c44a5099f057d3d9ee02e9	12	Queued	/v1/models/pair/versions/live/quotes/batch	1	anonymous	2026-12-24 05:46:56.930734+00	\N	\N	0	0	0	\N	f	key-10	a0764495c3fc951c3e133f4429f9e5a08bee4408e9534052a63f345ef1dd2179	\N	\N
dcdedf546a36435d8beacfceda997971	13	Queued	/v1/models/pair/versions/live/quotes/batch	1	anonymous	2026-12-24 05:46:56.948121+00	\N	\N	0	0	0	\N	f	key-11	2f0dc74b4b19c477c30daeb1c61a847406f65a843d6db49eee3a493b46d58b21	\N	\N
088bea366400482a803de18773224cd9	14	Queued	/v1/models/pair/versions/1/conditional-expectation	1	anonymous	2026-12-24 05:46:57.090413+00	\N	\N	0	0	0	\N	f	key-12	419dd9531ab1c520770fd696a2fd43d2e2424b64a10cb8801584fb63cd5a4ab1	\N	\N
53f6966a9f104f99a3309954551a5841	15	Queued	/v1/models/pair/versions/1/samples	1	anonymous	2026-12-24 05:46:57.113665+00	\N	\N	0	0	0	\N	f	key-13	0e6c13204d6c02f09652d9b7a8de0162304f48bde5742142f080dab560c68f1e	\N	\N
d77b27808c4648ef9a8fb1167d4d8514	16	Queued	/v1/fits/vine	\N	anonymous	2026-12-24 05:46:57.143894+00	\N	\N	0	0	0	\N	f	\N	\N	\N	\N
d33e2037e89542b78eb40f87c1efaae0	17	Queued	/v1/fits/vine	\N	anonymous	2026-12-24 05:46:57.169101+00	\N	\N	0	0	0	\N	f	\N	\N	\N	\N
b6dda34f63cb45198b979ebf70a7bd12	1	Cancelled	/v1/models/pair/versions/1/conditional-expectation	1	anonymous	2026-12-24 05:46:55.418887+00	2026-12-24 05:46:56.162562+00	2026-12-24 05:46:56.162562+00	0.012213711692375749	0	0	\N	f	\N	\N	\N	\N
\.


--
-- Data for Name: models; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.models (name, kind, latest_version, created_at, updated_at) FROM stdin;
pair	vine	1	2026-12-24 05:46:54.478705+00	2026-12-24 05:46:54.478705+00
motor	frequency-severity	1	2026-12-24 05:46:54.858478+00	2026-12-24 05:46:54.858478+00
\.


--
-- Data for Name: qrtz_blob_triggers; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_blob_triggers (sched_name, trigger_name, trigger_group, blob_data) FROM stdin;
\.


--
-- Data for Name: qrtz_calendars; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_calendars (sched_name, calendar_name, calendar) FROM stdin;
\.


--
-- Data for Name: qrtz_cron_triggers; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_cron_triggers (sched_name, trigger_name, trigger_group, cron_expression, time_zone_id) FROM stdin;
\.


--
-- Data for Name: qrtz_execution_history; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_execution_history (sched_name, entry_id, instance_name, job_name, job_group, trigger_name, trigger_group, fired_time, run_time, succeeded, error_message, retry_attempt, retry_scheduled, execution_log, result, summary, metrics, manual, fire_instance_id, job_input, job_input_too_large) FROM stdin;
\.


--
-- Data for Name: qrtz_fired_triggers; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_fired_triggers (sched_name, entry_id, trigger_name, trigger_group, instance_name, fired_time, sched_time, priority, state, job_name, job_group, is_nonconcurrent, requests_recovery, execution_group, progress, progress_message, interrupt_requested_time) FROM stdin;
QuartzScheduler	host-14274-869d045e72644bfd9d3103d4038f216b2639908856341	-1	b6dda34f63cb45198b979ebf70a7bd12	host-14274-869d045e72644bfd9d3103d4038f216b	639336880159678401	639336016154188870	1	EXECUTING	b6dda34f63cb45198b979ebf70a7bd12	DEFAULT	f	t	\N	\N	\N	\N
\.


--
-- Data for Name: qrtz_job_details; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_job_details (sched_name, job_name, job_group, description, job_class_name, is_durable, is_nonconcurrent, is_update_data, requests_recovery, job_data) FROM stdin;
QuartzScheduler	b6dda34f63cb45198b979ebf70a7bd12	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	52308ddf92654a75b9ed652879198e0f	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	3570631024904c6ab2d3bf00dec342af	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	16a4e42c1b6f4a9ab0ab903ee97ef483	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	60d734d999704be9acacd3f7ace42e63	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	bcfaa793b93d40e5af902b714b681bc3	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	dfa960b8f3034ada8264f6eb509ddae2	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	df71b20c404743a595d0bd6bf30fd9ec	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	262cb794f76745d189717fd7d4e1c040	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	1f31c96694bc4a2cb3c5add80790c478	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	f14ae514cafb4df299f9a9dfe1bde12d	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	c30a419666c44a5099f057d3d9ee02e9	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	dcdedf546a36435d8beacfceda997971	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	088bea366400482a803de18773224cd9	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	53f6966a9f104f99a3309954551a5841	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	d77b27808c4648ef9a8fb1167d4d8514	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
QuartzScheduler	d33e2037e89542b78eb40f87c1efaae0	DEFAULT	\N	CopulaService.Api.Jobs.StepFiring, CopulaService.Api	f	f	f	t	\N
\.


--
-- Data for Name: qrtz_job_status; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_job_status (sched_name, job_group, job_name, first_fired_time, last_fired_time, last_result, last_run_time, last_instance_name, last_entry_id, last_summary, last_success_time, last_failure_time, last_failure_message, consecutive_failures, run_count, failure_count) FROM stdin;
\.


--
-- Data for Name: qrtz_locks; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_locks (sched_name, lock_name) FROM stdin;
QuartzScheduler	STATE_ACCESS
QuartzScheduler	TRIGGER_ACCESS
\.


--
-- Data for Name: qrtz_misfire_history; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_misfire_history (sched_name, entry_id, instance_name, trigger_name, trigger_group, job_name, job_group, misfire_time, sched_time, reason) FROM stdin;
\.


--
-- Data for Name: qrtz_paused_job_grps; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_paused_job_grps (sched_name, job_group, pause_reason, paused_by, paused_at) FROM stdin;
\.


--
-- Data for Name: qrtz_paused_trigger_grps; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_paused_trigger_grps (sched_name, trigger_group, pause_reason, paused_by, paused_at) FROM stdin;
\.


--
-- Data for Name: qrtz_scheduler_state; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_scheduler_state (sched_name, instance_name, last_checkin_time, checkin_interval, quartz_version) FROM stdin;
QuartzScheduler	host-14274-869d045e72644bfd9d3103d4038f216b	639336880168275091	1000	4.7.3
\.


--
-- Data for Name: qrtz_simple_triggers; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_simple_triggers (sched_name, trigger_name, trigger_group, repeat_count, repeat_interval, times_triggered) FROM stdin;
QuartzScheduler	-1	b6dda34f63cb45198b979ebf70a7bd12	0	0	1
QuartzScheduler	-1	52308ddf92654a75b9ed652879198e0f	0	0	0
QuartzScheduler	-1	3570631024904c6ab2d3bf00dec342af	0	0	0
QuartzScheduler	-1	16a4e42c1b6f4a9ab0ab903ee97ef483	0	0	0
QuartzScheduler	-1	60d734d999704be9acacd3f7ace42e63	0	0	0
QuartzScheduler	-1	bcfaa793b93d40e5af902b714b681bc3	0	0	0
QuartzScheduler	-1	dfa960b8f3034ada8264f6eb509ddae2	0	0	0
QuartzScheduler	-1	df71b20c404743a595d0bd6bf30fd9ec	0	0	0
QuartzScheduler	-1	262cb794f76745d189717fd7d4e1c040	0	0	0
QuartzScheduler	-1	1f31c96694bc4a2cb3c5add80790c478	0	0	0
QuartzScheduler	-1	f14ae514cafb4df299f9a9dfe1bde12d	0	0	0
QuartzScheduler	-1	c30a419666c44a5099f057d3d9ee02e9	0	0	0
QuartzScheduler	-1	dcdedf546a36435d8beacfceda997971	0	0	0
QuartzScheduler	-1	088bea366400482a803de18773224cd9	0	0	0
QuartzScheduler	-1	53f6966a9f104f99a3309954551a5841	0	0	0
QuartzScheduler	-1	d77b27808c4648ef9a8fb1167d4d8514	0	0	0
QuartzScheduler	-1	d33e2037e89542b78eb40f87c1efaae0	0	0	0
\.


--
-- Data for Name: qrtz_simprop_triggers; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_simprop_triggers (sched_name, trigger_name, trigger_group, str_prop_1, str_prop_2, str_prop_3, int_prop_1, int_prop_2, long_prop_1, long_prop_2, dec_prop_1, dec_prop_2, bool_prop_1, bool_prop_2, time_zone_id) FROM stdin;
\.


--
-- Data for Name: qrtz_triggers; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_triggers (sched_name, trigger_name, trigger_group, job_name, job_group, description, next_fire_time, prev_fire_time, priority, trigger_state, trigger_type, start_time, end_time, calendar_name, misfire_instr, misfire_orig_fire_time, execution_group, preferred_node, preferred_node_auto, retry_policy, retry_attempt, continues_trigger_name, continues_trigger_group, continuation_condition, overlap_policy, pause_reason, paused_by, paused_at, misfire_threshold, fixed_delay, job_data) FROM stdin;
QuartzScheduler	-1	b6dda34f63cb45198b979ebf70a7bd12	b6dda34f63cb45198b979ebf70a7bd12	DEFAULT	\N	\N	639336016154188870	1	COMPLETE	SIMPLE	639336016154188870	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d61663532313437646661326465636531656164643662636464366332373335302d356234613562363934316230643466362d3032227d
QuartzScheduler	-1	52308ddf92654a75b9ed652879198e0f	52308ddf92654a75b9ed652879198e0f	DEFAULT	\N	639336016164238010	\N	1	WAITING	SIMPLE	639336016164238010	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d33316465323038646536323631383361383035353063363362656239633865362d633762373031353235333538613463312d3032227d
QuartzScheduler	-1	3570631024904c6ab2d3bf00dec342af	3570631024904c6ab2d3bf00dec342af	DEFAULT	\N	639336016164955250	\N	1	WAITING	SIMPLE	639336016164955250	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d32643264316536616639376466633830303862353666326362316266343531612d636466623736313439613739633231372d3032227d
QuartzScheduler	-1	16a4e42c1b6f4a9ab0ab903ee97ef483	16a4e42c1b6f4a9ab0ab903ee97ef483	DEFAULT	\N	639336016165870490	\N	1	WAITING	SIMPLE	639336016165870490	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d37373636386138656266613937373338643239666563663463316362333435662d353234663836363536363864663363632d3032227d
QuartzScheduler	-1	60d734d999704be9acacd3f7ace42e63	60d734d999704be9acacd3f7ace42e63	DEFAULT	\N	639336016166075680	\N	1	WAITING	SIMPLE	639336016166075680	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d39613531646238353834623162353433616539313036306431656238643137372d626233663937393431653738643938652d3032227d
QuartzScheduler	-1	bcfaa793b93d40e5af902b714b681bc3	bcfaa793b93d40e5af902b714b681bc3	DEFAULT	\N	639336016166727650	\N	1	WAITING	SIMPLE	639336016166727650	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d65333965373731393533336635326366626237636635633132656335633333352d646438646633656633663633656435612d3032227d
QuartzScheduler	-1	dfa960b8f3034ada8264f6eb509ddae2	dfa960b8f3034ada8264f6eb509ddae2	DEFAULT	\N	639336016166959720	\N	1	WAITING	SIMPLE	639336016166959720	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d31326631396161666433653861626662393135313061356638343133326533652d393134353534346132326165646231372d3032227d
QuartzScheduler	-1	df71b20c404743a595d0bd6bf30fd9ec	df71b20c404743a595d0bd6bf30fd9ec	DEFAULT	\N	639336016167199200	\N	1	WAITING	SIMPLE	639336016167199200	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d65303733343038663339363338373338383031373963353839646464383531612d306230333736623433663536656236662d3032227d
QuartzScheduler	-1	262cb794f76745d189717fd7d4e1c040	262cb794f76745d189717fd7d4e1c040	DEFAULT	\N	639336016167595150	\N	1	WAITING	SIMPLE	639336016167595150	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d61386538646265376435353664326430363763663966333434636337316335312d343735623837303632643265623039612d3032227d
QuartzScheduler	-1	1f31c96694bc4a2cb3c5add80790c478	1f31c96694bc4a2cb3c5add80790c478	DEFAULT	\N	639336016168061440	\N	1	WAITING	SIMPLE	639336016168061440	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d66623465353235353430366366613136656366666337366463663330613237392d653966646263303732333930646131392d3032227d
QuartzScheduler	-1	f14ae514cafb4df299f9a9dfe1bde12d	f14ae514cafb4df299f9a9dfe1bde12d	DEFAULT	\N	639336016168682150	\N	1	WAITING	SIMPLE	639336016168682150	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d38653666353365303634663233303565653234633233336339656133663465382d656632396532326337336135306538392d3032227d
QuartzScheduler	-1	c30a419666c44a5099f057d3d9ee02e9	c30a419666c44a5099f057d3d9ee02e9	DEFAULT	\N	639336016169307340	\N	1	WAITING	SIMPLE	639336016169307340	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d35666332656633386439656164613666396466363331313833333066393163662d313830663661613766386330313037662d3032227d
QuartzScheduler	-1	dcdedf546a36435d8beacfceda997971	dcdedf546a36435d8beacfceda997971	DEFAULT	\N	639336016169481210	\N	1	WAITING	SIMPLE	639336016169481210	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d36336465633465626135373634626332343364373830333531663935363736662d623731656636666366323336323731332d3032227d
QuartzScheduler	-1	088bea366400482a803de18773224cd9	088bea366400482a803de18773224cd9	DEFAULT	\N	639336016170904130	\N	1	WAITING	SIMPLE	639336016170904130	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d39316164306437396262626234386536613262306135326563333236323832382d393261353964666465306363313962332d3032227d
QuartzScheduler	-1	53f6966a9f104f99a3309954551a5841	53f6966a9f104f99a3309954551a5841	DEFAULT	\N	639336016171136650	\N	1	WAITING	SIMPLE	639336016171136650	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d39663831613332663464343638663335353938663266363639323661663132382d623261363436336231363936393365622d3032227d
QuartzScheduler	-1	d77b27808c4648ef9a8fb1167d4d8514	d77b27808c4648ef9a8fb1167d4d8514	DEFAULT	\N	639336016171438940	\N	1	WAITING	SIMPLE	639336016171438940	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d33383636323161326330383062376163313939663239613833336432623663342d333561653334616333356132333761612d3032227d
QuartzScheduler	-1	d33e2037e89542b78eb40f87c1efaae0	d33e2037e89542b78eb40f87c1efaae0	DEFAULT	\N	639336016171691010	\N	1	WAITING	SIMPLE	639336016171691010	\N	\N	-1	\N	\N	\N	f	\N	0	\N	\N	\N	\N	\N	\N	\N	\N	\N	\\x7b2273746570223a222d31222c225152545a5f5452414345504152454e54223a2230302d65623963643462316333643236383230663462633231653866343633306135612d373031383838393430376130376639652d3032227d
\.


--
-- Data for Name: schemaversions; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.schemaversions (schemaversionsid, scriptname, applied) FROM stdin;
1	0001-registry.sql	2026-12-24 05:46:51.182312
2	0002-datasets.sql	2026-12-24 05:46:51.23874
3	0003-jobs.sql	2026-12-24 05:46:51.257263
4	0004-guards.postgres.sql	2026-12-24 05:46:51.262244
5	0005-secrets.sql	2026-12-24 05:46:51.265735
\.


--
-- Data for Name: secrets; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.secrets (name, value) FROM stdin;
\.


--
-- Data for Name: versions; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.versions (model, version, kind, hash, created_at, created_by, engine_version, description, data_vintage, dataset_id, dataset_sha256, dataset_rows, warnings, fit, document, evidence) FROM stdin;
pair	1	vine	ceb2f5e6542b131b40bc3164bdf7e7fadc1aeff3f6896fcd9dd5a25b16f0ed0e	2026-12-24 05:46:54.478705+00	anonymous	1.0.0	\N	\N	\N	\N	\N	[]	\N	{"kind": "vine", "vine": {"edges": [{"given": [], "copula": {"family": "clayton", "rotation": 0, "parameters": {"theta": 2}}, "perils": ["a", "b"]}], "perils": ["a", "b"]}, "marginals": {"a": {"severity": {"family": "pareto", "parameters": {"scale": 100, "shape": 3}}, "claimProbability": 0.3}, "b": {"severity": {"family": "pareto", "parameters": {"scale": 200, "shape": 3}}, "claimProbability": 0.3}}, "formatVersion": 1}	\N
motor	1	frequency-severity	a95affe086919f014b516e1f678cd24872372a788abdc18f472b97c743c1868f	2026-12-24 05:46:54.858478+00	anonymous	1.0.0	\N	\N	\N	\N	\N	[]	\N	{"kind": "frequency-severity", "kernel": {"count": 1, "severity": 1}, "method": "sarmanov", "rebase": 1, "severity": {"family": "gamma", "dispersion": 1}, "frequency": {"family": "poisson"}, "parameters": {"omega": -2}, "formatVersion": 1}	\N
\.


--
-- Name: schemaversions_schemaversionsid_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.schemaversions_schemaversionsid_seq', 5, true);


--
-- Name: schemaversions PK_schemaversions_Id; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.schemaversions
    ADD CONSTRAINT "PK_schemaversions_Id" PRIMARY KEY (schemaversionsid);


--
-- Name: aliases aliases_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.aliases
    ADD CONSTRAINT aliases_pkey PRIMARY KEY (model, alias);


--
-- Name: dataset_chunks dataset_chunks_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.dataset_chunks
    ADD CONSTRAINT dataset_chunks_pkey PRIMARY KEY (content_id, column_index, chunk_index);


--
-- Name: datasets datasets_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.datasets
    ADD CONSTRAINT datasets_pkey PRIMARY KEY (id);


--
-- Name: datasets datasets_sequence_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.datasets
    ADD CONSTRAINT datasets_sequence_key UNIQUE (sequence);


--
-- Name: event_head event_head_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.event_head
    ADD CONSTRAINT event_head_pkey PRIMARY KEY (id);


--
-- Name: events events_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (sequence);


--
-- Name: idempotency_keys idempotency_keys_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (actor, value);


--
-- Name: job_chunks job_chunks_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.job_chunks
    ADD CONSTRAINT job_chunks_pkey PRIMARY KEY (job_id, step, attempt, "position");


--
-- Name: job_counter job_counter_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.job_counter
    ADD CONSTRAINT job_counter_pkey PRIMARY KEY (id);


--
-- Name: job_requests job_requests_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.job_requests
    ADD CONSTRAINT job_requests_pkey PRIMARY KEY (job_id);


--
-- Name: job_steps job_steps_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.job_steps
    ADD CONSTRAINT job_steps_pkey PRIMARY KEY (job_id, step);


--
-- Name: jobs jobs_created_by_idempotency_key_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_created_by_idempotency_key_key UNIQUE (created_by, idempotency_key);


--
-- Name: jobs jobs_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (id);


--
-- Name: jobs jobs_sequence_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_sequence_key UNIQUE (sequence);


--
-- Name: models models_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.models
    ADD CONSTRAINT models_pkey PRIMARY KEY (name);


--
-- Name: qrtz_blob_triggers qrtz_blob_triggers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_blob_triggers
    ADD CONSTRAINT qrtz_blob_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);


--
-- Name: qrtz_calendars qrtz_calendars_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_calendars
    ADD CONSTRAINT qrtz_calendars_pkey PRIMARY KEY (sched_name, calendar_name);


--
-- Name: qrtz_cron_triggers qrtz_cron_triggers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_cron_triggers
    ADD CONSTRAINT qrtz_cron_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);


--
-- Name: qrtz_execution_history qrtz_execution_history_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_execution_history
    ADD CONSTRAINT qrtz_execution_history_pkey PRIMARY KEY (sched_name, entry_id);


--
-- Name: qrtz_fired_triggers qrtz_fired_triggers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_fired_triggers
    ADD CONSTRAINT qrtz_fired_triggers_pkey PRIMARY KEY (sched_name, entry_id);


--
-- Name: qrtz_job_details qrtz_job_details_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_job_details
    ADD CONSTRAINT qrtz_job_details_pkey PRIMARY KEY (sched_name, job_name, job_group);


--
-- Name: qrtz_job_status qrtz_job_status_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_job_status
    ADD CONSTRAINT qrtz_job_status_pkey PRIMARY KEY (sched_name, job_group, job_name);


--
-- Name: qrtz_locks qrtz_locks_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_locks
    ADD CONSTRAINT qrtz_locks_pkey PRIMARY KEY (sched_name, lock_name);


--
-- Name: qrtz_misfire_history qrtz_misfire_history_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_misfire_history
    ADD CONSTRAINT qrtz_misfire_history_pkey PRIMARY KEY (sched_name, entry_id);


--
-- Name: qrtz_paused_job_grps qrtz_paused_job_grps_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_paused_job_grps
    ADD CONSTRAINT qrtz_paused_job_grps_pkey PRIMARY KEY (sched_name, job_group);


--
-- Name: qrtz_paused_trigger_grps qrtz_paused_trigger_grps_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_paused_trigger_grps
    ADD CONSTRAINT qrtz_paused_trigger_grps_pkey PRIMARY KEY (sched_name, trigger_group);


--
-- Name: qrtz_scheduler_state qrtz_scheduler_state_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_scheduler_state
    ADD CONSTRAINT qrtz_scheduler_state_pkey PRIMARY KEY (sched_name, instance_name);


--
-- Name: qrtz_simple_triggers qrtz_simple_triggers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_simple_triggers
    ADD CONSTRAINT qrtz_simple_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);


--
-- Name: qrtz_simprop_triggers qrtz_simprop_triggers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_simprop_triggers
    ADD CONSTRAINT qrtz_simprop_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);


--
-- Name: qrtz_triggers qrtz_triggers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_triggers
    ADD CONSTRAINT qrtz_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);


--
-- Name: secrets secrets_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.secrets
    ADD CONSTRAINT secrets_pkey PRIMARY KEY (name);


--
-- Name: versions versions_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.versions
    ADD CONSTRAINT versions_pkey PRIMARY KEY (model, version);


--
-- Name: events_by_model; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_by_model ON public.events USING btree (model, sequence);


--
-- Name: idx_qrtz_eh_fire_inst; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_eh_fire_inst ON public.qrtz_execution_history USING btree (sched_name, fire_instance_id);


--
-- Name: idx_qrtz_eh_fired_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_eh_fired_time ON public.qrtz_execution_history USING btree (sched_name, fired_time);


--
-- Name: idx_qrtz_eh_inst; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_eh_inst ON public.qrtz_execution_history USING btree (sched_name, instance_name);


--
-- Name: idx_qrtz_eh_job_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_eh_job_time ON public.qrtz_execution_history USING btree (sched_name, job_group, job_name, fired_time);


--
-- Name: idx_qrtz_eh_trig_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_eh_trig_time ON public.qrtz_execution_history USING btree (sched_name, trigger_group, trigger_name, fired_time);


--
-- Name: idx_qrtz_ft_inst_job_req_rcvry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_ft_inst_job_req_rcvry ON public.qrtz_fired_triggers USING btree (sched_name, instance_name, requests_recovery);


--
-- Name: idx_qrtz_ft_j_g; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_ft_j_g ON public.qrtz_fired_triggers USING btree (sched_name, job_name, job_group);


--
-- Name: idx_qrtz_ft_t_g; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_ft_t_g ON public.qrtz_fired_triggers USING btree (sched_name, trigger_name, trigger_group);


--
-- Name: idx_qrtz_j_g_n; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_j_g_n ON public.qrtz_job_details USING btree (sched_name, job_group, job_name);


--
-- Name: idx_qrtz_mh_inst; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_mh_inst ON public.qrtz_misfire_history USING btree (sched_name, instance_name);


--
-- Name: idx_qrtz_mh_misfire_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_mh_misfire_time ON public.qrtz_misfire_history USING btree (sched_name, misfire_time);


--
-- Name: idx_qrtz_t_c; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_t_c ON public.qrtz_triggers USING btree (sched_name, calendar_name);


--
-- Name: idx_qrtz_t_g_n; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_t_g_n ON public.qrtz_triggers USING btree (sched_name, trigger_group, trigger_name);


--
-- Name: idx_qrtz_t_j; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_t_j ON public.qrtz_triggers USING btree (sched_name, job_name, job_group);


--
-- Name: idx_qrtz_t_nft_st; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX idx_qrtz_t_nft_st ON public.qrtz_triggers USING btree (sched_name, trigger_state, next_fire_time, priority DESC, misfire_instr);


--
-- Name: jobs_by_end; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX jobs_by_end ON public.jobs USING btree (finished_at);


--
-- Name: events events_are_append_only; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER events_are_append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.events FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


--
-- Name: versions versions_are_append_only; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER versions_are_append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.versions FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


--
-- Name: aliases aliases_model_version_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.aliases
    ADD CONSTRAINT aliases_model_version_fkey FOREIGN KEY (model, version) REFERENCES public.versions(model, version);


--
-- Name: job_chunks job_chunks_job_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.job_chunks
    ADD CONSTRAINT job_chunks_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;


--
-- Name: job_requests job_requests_job_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.job_requests
    ADD CONSTRAINT job_requests_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;


--
-- Name: job_steps job_steps_job_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.job_steps
    ADD CONSTRAINT job_steps_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;


--
-- Name: qrtz_blob_triggers qrtz_blob_triggers_sched_name_trigger_name_trigger_group_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_blob_triggers
    ADD CONSTRAINT qrtz_blob_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;


--
-- Name: qrtz_cron_triggers qrtz_cron_triggers_sched_name_trigger_name_trigger_group_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_cron_triggers
    ADD CONSTRAINT qrtz_cron_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;


--
-- Name: qrtz_simple_triggers qrtz_simple_triggers_sched_name_trigger_name_trigger_group_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_simple_triggers
    ADD CONSTRAINT qrtz_simple_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;


--
-- Name: qrtz_simprop_triggers qrtz_simprop_triggers_sched_name_trigger_name_trigger_grou_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_simprop_triggers
    ADD CONSTRAINT qrtz_simprop_triggers_sched_name_trigger_name_trigger_grou_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;


--
-- Name: qrtz_triggers qrtz_triggers_sched_name_job_name_job_group_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.qrtz_triggers
    ADD CONSTRAINT qrtz_triggers_sched_name_job_name_job_group_fkey FOREIGN KEY (sched_name, job_name, job_group) REFERENCES public.qrtz_job_details(sched_name, job_name, job_group);


--
-- Name: versions versions_model_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.versions
    ADD CONSTRAINT versions_model_fkey FOREIGN KEY (model) REFERENCES public.models(name);


--
-- PostgreSQL database dump complete
--


