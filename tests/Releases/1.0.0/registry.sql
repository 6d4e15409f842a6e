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
fitted	production	1
\.


--
-- Data for Name: dataset_chunks; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.dataset_chunks (content_id, column_index, chunk_index, cells) FROM stdin;
b6e130eda4824736be56c29eef2aac1b	-1	0	\\x8b0080300003
b6e130eda4824736be56c29eef2aac1b	0	1	\\x8b13040080aaaaaaea5f8f27055e6463a872c37b80afb574c8b4d66710c8c84a848c44b61d28d646ae8c9011ca166a6c1ae285a108f0b836c4e563a885e1c13d3c62f133dbced6ac6cd025ac60aeff98903d86c6eec298397da035a3bee5ddfe004ef2679284a4d3b9c8da50c9175b214d71e611e1af2918c7f56676db2162e6bea6bb746ca462ba6362f7473aedf0ccdde24c413fd08488db49bde3f4fcb6cda3d47db58cf182fca31a65d56d64a11549fd307b346b1b7c5eb4b082a5fba697dc9b52c9d8bf1115e06759a8b2e330ba365ce6e38eaec916d9cf057f786bae16e4ed1a0f90e37c6f8f07690abd77fe836dc8e9cfe2740dbbb2f768e747b37b3ccfce9d9a9e2413eddf0db11864f6dc58c8f95b12dd525b593e67baf0bb265dd55a26814026d03f7249e696a6d24e74d5af7866cdb1afe08548fb3eebb0aa39c7a16f21fe902a97ce9dedf6344692f77c63735e59539e67d21e8f33f8e5649519a85a69fa8f59cad4e749d8519d92ca4fd89ec87ef4457dda5cb7d5f70324ddcd3f4e5ff172d23766d57e1686dd7765d5c4a3fe53ff1e69a70e31d2ac77a78991ff36116067badb3f40ac5f755bc60817f6acc9fed5b87d72478a10f25a7fe0ddcaae32d6fda544cef9dfcc4dd515a6c88240bf4baa73da7a34a4b5bf54e5434f5ff633513345a43249cf155ae02d52f90b5976ede1f691e46f5ab95966364d4556a82fbfd8b806c8d49aec126e11ff036979b48091a216223df739a860ec2a05d81f90e8f09bf48e16f9cb3dad8cd7637daeebf8646add3cfd2b29e0bf733c374255e4762113abd42a94566c6a393793c84a32fbb9bcc58489f7c57c28b47761d55b23aae145efd32fba41f744a3878737
b6e130eda4824736be56c29eef2aac1b	1	2	\\x0bd7020080aaaaaaea9f8e4794830030bc7e933dd01aadfe65d9e4949c9069afa035e046861dc68888f6fe7124f5fe199badfb9d7a8d98916be14fa1af5b9bdbed71ce3bcee1b92f5d21b9204e6c8978e727115a06cd9864d8a66eb90e45808e0aad451cea869ea0a9267f6f461f293a57d14926e1043583eea4bd0be50663de7d6e506b111ed349edb524412d244d6db81e7448b62215dd984e5a4757aec724d86cc991fa8abc558cae5013dd43b98ac7db4c2d888461f1b754564aec0e8b25141c4c604ca333e54a1596e70e132529b6f9f323daa1c884ba39263223d3b2f5c353c72e44e352219a0aff1c8d341a
b6e130eda4824736be56c29eef2aac1b	2	3	\\x0b4f030080aaaaaaea5f8f270566616659209adbdc046b1dcf9ed53e448c2bd1108d8a136b355efc100d29aaa0ea30001a4cea7933e2f1f63ebc484f65f7fcc0f7e92999fe15b244a9ab1e1eab7f5c8a6a42a7f252c86860f17715b1ca71a1aea96377e3f7f61427659c34063af842692b9d1bcb2c0dafeff3e48c2cc405ba5334d0a7af489345ec1ab380753bdfa7abc28872a8aa540eee66d7262f75a34ce152d7077077533db39290e77fc56acd1e2e89f5855894ff3828731aeb414648bfae048d8450c321996effa0ab87c5f6cc46d54c16e32feab026ca5969cfd47d1c2630a84cbaaa1ac985e43395ab1b1fd49168e262cf773cb71a2f4d75607f82a0f2fc06a6d5d9054b465ef30b22d73bbc654c2cc4737fa254bb664383109938fd8c68d64edf1c8abf8c68e727ca7a3bb7d308e58e4c49ffe62a9bc600998b1b52461fe5bdcc2e7ce7a19998ce4f5d33597671981106f9477473273db976096fff0ca69ca38cfea9b2fe0c9915fedc0167d352a19fd6
d9f2c034a1e6450ea9d439010c379adf	-1	0	\\x8b0080300003
d9f2c034a1e6450ea9d439010c379adf	0	1	\\x8bb1030080aaaaaaea9f8f476526dde47260aa877b3601eb258b0f13fc2098610218159be114b53c5c202efe4ead4645ddea51affad4af8eeaa5daaaa31ad55bf5517d553fd55ff5a8596a7ecb5f8d1ad46c3547cd55f3d47c35a3b254ac121554b6ca51b92a4fe5ab8cba97baadeea81b756f751f755f753f757f758f7a967aac9ea807f56cf51cf55cf53cf57cf58c7a977aaddea817f56ef5fe5f7fe6aaf7a9f7ab77d4b7d467f5457da86fabefa8efaaefa9efab6fd4bfd46ff547fda87fabffa8ffaaffa9ffab7fd459ea589da8833a5b9da3ce55e7a9f3d519d56ba95eb7ad75dd1e0bd5ebc23dd751bdeec1eefcd63f68ca78e7d92a93c96432994ca65028acd5392bab9573c9bde46072313999dc4c8e265793b3c9dde4707239399ddc4e8e27d793f3c9fd7cbcf741872e3dfa3c46f559640ac1561d3aace6f9ac7458d0f35de9b2a6e7bbd2a5cbbae6b0725939addc568e2bd7757e2beb9b03cb85e5c4726339b25c59ce2c7776fe2b2b9d53cbade5d8726d39b78fc7078560ab868686653fcfbb79ede1b45e8e752f140a8542a15028140a8542a15028140a8542a15028140a8542a15028140a8542a15028140a8542a15028140a8542a15028140a8542a15028140a8542a15028140a8542a15028140a8542a15028140a8542a1502804411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004411004c117e6abcca87b2d0d
d9f2c034a1e6450ea9d439010c379adf	1	2	\\x8b8f0100a063006064aaba0541d002ed9aa599bcc4c9b53d8766d30ee31b80780efd34dea22d99733ecedaaf2932a6e5d734d8d70f697ac3194ac8a4ddf716889d365dc2e84a4728a9684349b77424fa38c1f032437649e319070cee51e2169ee0af5746620f34f9704bd98eb8fc73426f9303
d9f2c034a1e6450ea9d439010c379adf	2	3	\\x0bd3010080aaaaaaea5f8e47616611616108dbc43092cd5acad092eb21235f222b232b77c70ad89c74c3d84410f90c385f356de287065b10339e8cfa659b092f812f78ced904e4445f20a4c42c74046243c5c9f19e2398f11b78aa3c09361934a4bf3ccdeb03bab73eb909cd32d041256eab907eaee2ba74ba2094430ac70f2f2f39b15ae767f85e31767bf6179d999f00ef503482adbaf914ad57979d89be3bb1f59cfc10608a2b3ad1aaf5a62d24cb9205c0b34ff44f780ef357d716ddc418bbf8fcee325df87dd56e69a4e85baf46e65264eee4ebadd7ae2e74ca93ce795a1fb3ff9ff43107
d9f2c034a1e6450ea9d439010c379adf	3	4	\\x0b5a050080aaaaaaeadf8e27032666115111a8700fef6e3620b469f2da95234f2211122fbf44d70c1de6bf8a189280fd513fae4f3f7def73feefe6d3af273efdb95bb3283ff09ff1a7df7a9fb37a1c997f55afbfcff915f5934af7e987ec9a7610befd1c9d581648304be65a7cf70b8aa3a37388b52e0356254f2705d21b23be6ac46859d71d9dc56f7b74a51b0d40164d30c2e7e83a4a15cbe23a39abcef63428a28e8673efdd6c10cefa29f9acce2866d57376d6531bf83a6c160be86cd409a78aa26c8e36a251cd5af43b3ecbce81d126ea5c98351bd1dc87f62154518fd922597740e03e3d46272c8eb5cac5a22519f5ef2cea603c2ddcca400b2d05ceb15d09ddbbd0077b36ef65a5a72d6b76cd269b6f242ab13a6f8c58acb4ef18c962b947035d86e3743eda1ab039733075581a35a912b0dab9029d232328c1e73f01e698d29647b218736c4ee65a4116caa882876ae8ace7c08e1a292836e2b757de994dea5afa113817cf9fdb7eedd54ab25cc08fa98ce82d132987a06a1f35e261842476313122d5a8ef899e426936d21490d5ce5dd3a876ae40265ea500883a63c54e8d238d195d464655a9a8723cfa6c818eb950471ebab5a49121ea5afb3ce7b72445b8055d4d874cdda8d58d45cf1853d5942f83d7cce696bd9ccc35e61cc7eaaccba8b750ad2642a23c4708652076505ec1aa4acc1b1115d2bc6631654afe215bdbd301409d157daaa06abea0fa134123eafe3b6e81e2215d80f291eb15aa5647dcdce9fc9e37a3fa7132b7809ae714bfa5d5b12cbb1acf6feedfdc59d5e61f356e4deb022a09225555ecac513d05ce7591e0149af116552e3a1deb8f563de92be4bc4e6c29825abba3bb99788518dc4ec5d648cb91dfc87ed52526129950a4cc9607ac2522a2e98cea7ec53c1e30e84565c0a8210da9019256e3b2d95c32ea4aa78c41367ef618b58ca51d75ee4cd283102ddd72e7daf5945aba302294ee5ca284a0dbd5b9fe2db49c6bfbea19384d4be4cd6e99da103729a6ed42dd7ad1e3f0740ba6cc83c88b461e720ac398604cad4c3a1bf9a22c14a5e547647842ee13b38ca2aabd90f6575ada535eb7886702df1031bb505d7b3a38d2520e5565e7c1fa9a5bddfb89aaf4e89e5253bd6851cb59eaedbc7e51dbf07cdddc9a77e81d25e75ea54b7064660155584c5c884ca1a8b2260669304f81745c40ddfee7bd325ad1a8361d6a9fbf340e41f3a8a5ef32cc7b3d30c9145135a3331bf3265f0deb3cc8f5cc4a211b557f3430f23d5f1f4ad74669f2bfaf9f5eb4f6b4a13e836e67a0c65da8e19a2a43f4360a5a5381ef91967628fa9907b52321cfc8fae020d522a84733aaa661ba67f9c6adcc28429ba773cd6a2c7f5af8a94737e524aa35a50c5be4e8442d5563388eee468fcfa36974f1876ad1ffd2dfb573f78dcb44fa8dce2769f74de5b3af7ae4a65d1fbaff9f51f70cdf13521eb5a8d7e9547c1c5f4d9e518fcef34dc21e2aca3e7fe057f36d3ec6cb9f99f3bc5c1eeaa89ef448da84f2b2465f8bf363e07dfa03fd0d
d9f2c034a1e6450ea9d439010c379adf	4	5	\\x8be7030080aaaaaaea9f8f476252555155fe1fffc2a6c902d33d2f99c11216f0a74cc5853634ec30ab9183e4fbb307d20fd1ee7aeeef7a5afcbd3bddd5e1e3eef578f8fa00e2fe5d1f0bd2f7bbea6c6c94e029ee9580c5cc306de8905ad36d17b3c3a96ec10ecb433f8b76418c4066917482ee476fed31ed8b54e156811ddadda16409266d04ac988a0f88ddcce8b796c59859ac8b34414fa0d8bc354cfa15980ef301d93c47165385d3ade09dde21e97c8a7c5ea8b5433030bae25bdaf48bd2975dd17c24aa4607730108325b51da151d921a715cdaee8c7e3a1eff0ab8cc1483dcb8438529d4f4de30a96e1b7277d341ac855b4170bfe670e649d7b5618424fc3a87158b1c1864854338b675de816090dee11404f9ba76905c23d2d1ede2e67c403c9f4ed1c81a3a3dc16e550a24746b87947ea3beced672747842f2d99addfe01b395a291c27c01901218016f4e40aa4057dc879ee5db5de0ceb53ee098f48759607ab6e7462a10cfa220b00bc77b381f06b80f73e80731ef920e57f4d63bec632904b0abc39cada05491803717346fc9140313285a5b4624697bbe75983d8b1454dba057c8a8eb2e2399a3ebda10651d668215d93a9c8ae0ce738ec22d8064aea6c06c8eb9dc4652d4595318c1e906c9711b92310336923112e604549eea16982f72fa63646dfa0e75036721ed29683e157a66c00e4196bb00460e8109cee29f0fe9401432
\.


--
-- Data for Name: datasets; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.datasets (id, sequence, content_id, summary) FROM stdin;
home	2	b6e130eda4824736be56c29eef2aac1b	{"id":"home","sha256":"60be47a8683104fc30553d5b7f6ab1dffe8dece2ca010cafd28cd552e7f2bb8e","rows":600,"columns":[{"name":"a","type":0,"missing":0,"zeros":546,"min":0,"max":5632.173481374674,"mean":129.3787248486345,"decimal":0},{"name":"b","type":0,"missing":0,"zeros":479,"min":0,"max":5000,"mean":167.16666666666666,"decimal":0},{"name":"c","type":0,"missing":0,"zeros":570,"min":0,"max":4660.686721752409,"mean":72.65012783837295,"decimal":0}],"read":{"format":"csv","compression":null,"encoding":"utf-8","delimiter":",","decimal":0,"sheet":null,"headerRow":1,"totalsRow":null},"warnings":[],"createdAt":"2026-12-21T02:47:10.888126Z","createdBy":"anonymous","claims":null}
motor	3	d9f2c034a1e6450ea9d439010c379adf	{"id":"motor","sha256":"235f95e3fa6e735df8551a7b65e841065ec6af7ff36b5f12b857601fd8cbaef4","rows":400,"columns":[{"name":"policy","type":1,"missing":0,"zeros":null,"min":null,"max":null,"mean":null,"decimal":0},{"name":"claims","type":0,"missing":0,"zeros":348,"min":0,"max":2,"mean":0.1375,"decimal":0},{"name":"severity","type":0,"missing":0,"zeros":348,"min":0,"max":9522,"mean":300.075,"decimal":0},{"name":"expected_count","type":0,"missing":0,"zeros":0,"min":0.04,"max":0.3991,"mean":0.15921299999999994,"decimal":0},{"name":"expected_severity","type":0,"missing":0,"zeros":0,"min":1500,"max":2500,"mean":1983.75,"decimal":0}],"read":{"format":"csv","compression":null,"encoding":"utf-8","delimiter":",","decimal":0,"sheet":null,"headerRow":1,"totalsRow":null},"warnings":[],"createdAt":"2026-12-21T02:47:10.956416Z","createdBy":"anonymous","claims":null}
\.


--
-- Data for Name: event_head; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.event_head (id, sequence, hash, occurred_at) FROM stdin;
1	12	b1341cfcd85aab4034d4e7503a6bc3f003dfd563d700e4302b030d7171b84aa0	2026-12-21 11:47:11.138237+09
\.


--
-- Data for Name: events; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.events (sequence, occurred_at, actor, type, model, version, alias, previous_version, decision, reason, dataset_id, content_hash, record_hash, hash) FROM stdin;
1	2026-12-21 11:47:10.702037+09	anonymous	version-created	imported	1	\N	\N	\N	\N	\N	4c928a79010aa1f5c1581e91d023b181696d8c0ac436af328cfa8f832e69c0ac	09f85d0187cdda8196a427f9d86e92a5d7a18462390361830b390b4808be7195	bd1bc7d8bf292ba9ad9ce48299279b9ffe2571c493f5ba61ac876d0ef3d6983c
2	2026-12-21 11:47:10.888126+09	anonymous	dataset-stored	\N	\N	\N	\N	\N	\N	home	60be47a8683104fc30553d5b7f6ab1dffe8dece2ca010cafd28cd552e7f2bb8e	\N	8dd55608a4d7ea020af15974d2db2a714028e5346ea23e6457de6f2116152cf2
3	2026-12-21 11:47:10.956416+09	anonymous	dataset-stored	\N	\N	\N	\N	\N	\N	motor	235f95e3fa6e735df8551a7b65e841065ec6af7ff36b5f12b857601fd8cbaef4	\N	62297232f6d6ac043b1ebc6ffe818b672ab25e5fe0ffef8788c37b2a9f806ac5
4	2026-12-21 11:47:10.971118+09	anonymous	dataset-stored	\N	\N	\N	\N	\N	\N	ad79c37e902f492fa6abad0396571573	492d5ea496056f1a6a6592241032fab764c321596317930b4fa0e1e8bc3b7470	\N	53aa78ac29ad330c258c3e73557e04a927dfe3488a2d13429fed9943ddf504b1
5	2026-12-21 11:47:10.975612+09	anonymous	dataset-deleted	\N	\N	\N	\N	\N	\N	ad79c37e902f492fa6abad0396571573	492d5ea496056f1a6a6592241032fab764c321596317930b4fa0e1e8bc3b7470	\N	660af3d638840c48453b8af7f1f0337b368555a877e2cfe102d2b133837bb202
6	2026-12-21 11:47:11.029373+09	anonymous	version-created	fitted	1	\N	\N	\N	\N	home	6dd6e33ea17c60baa77d261331fff89a3999840475ae299782c8def08410d749	a14db207f75c958db0897c3b69b1f5d7dd81c0d2dd003c2d311d98faa1b8bf12	5cbc6999c93b3c56d386262b470a7454a6ded93a1199cb02077aa4ab7a15527b
7	2026-12-21 11:47:11.075429+09	anonymous	version-created	joint	1	\N	\N	\N	\N	home	8dcfdfc191f6e168b6a97e159494fc48fcd01f8db78b1a7d19e2028c82a934a5	15ed7872293c08daa3b97b6db119bdc3291ad6b912f9bde9e7dab5cee56805e6	bef60c601b95b18d8b3ece36722da7fc58efe851c57b5452dddde41b61e203c1
8	2026-12-21 11:47:11.115887+09	anonymous	version-created	motor	1	\N	\N	\N	\N	motor	841817e8dc02cdf8058ce8231e5f6db0d9fe730be995a1dfbf6bd97aa14aabab	759b5e2641ada08ca8355067ed60f997bfda398b9769e6fc58d36c98b7f576c9	8f99d1f2cba64beb6793d11d39ceb8cec5140fc22f6945eaaf449b4e338dbe36
9	2026-12-21 11:47:11.121196+09	anonymous	version-created	fitted	2	\N	\N	\N	\N	\N	4c928a79010aa1f5c1581e91d023b181696d8c0ac436af328cfa8f832e69c0ac	6537a6a987555aeab13994561628d4791c4518d8f2cebb102b6bbc7c28d6be10	9f0afca77859332a462fa719e731536a6ef086244864763c8a90a6ef6a56653e
10	2026-12-21 11:47:11.126504+09	anonymous	version-reviewed	fitted	1	\N	\N	approve	Agreed	\N	6dd6e33ea17c60baa77d261331fff89a3999840475ae299782c8def08410d749	\N	9fb2a825a2c37b779f25b0a8e487b1727166293087b99cb1d2505865eb906126
11	2026-12-21 11:47:11.131703+09	anonymous	alias-moved	fitted	2	production	\N	\N	\N	\N	4c928a79010aa1f5c1581e91d023b181696d8c0ac436af328cfa8f832e69c0ac	\N	6409e22fe8d478711e0052e6c507a2eb672686180940f61225a1c4fa88716b35
12	2026-12-21 11:47:11.138237+09	anonymous	alias-moved	fitted	1	production	2	\N	Back to the fit	\N	6dd6e33ea17c60baa77d261331fff89a3999840475ae299782c8def08410d749	\N	b1341cfcd85aab4034d4e7503a6bc3f003dfd563d700e4302b030d7171b84aa0
\.


--
-- Data for Name: idempotency_keys; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.idempotency_keys (actor, value, request_hash, created_at, result) FROM stdin;
anonymous	first	149c946a2376ae5e1158429c02272fde528730aaa41b3564236a7614ec1a9aaa	2026-12-21 11:47:11.026569+09	{"model":"fitted","version":1}
\.


--
-- Data for Name: job_chunks; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.job_chunks (job_id, step, attempt, "position", content) FROM stdin;
606da6935b8c411a8736817e88ea6896	-1	1	0	\\x7b226d6f64656c223a7b226e616d65223a22666974746564222c2276657273696f6e223a312c2268617368223a2236646436653333656131376336306261613737643236313333316666663839613339393938343034373561653239393738326338646566303834313064373439227d2c22706f6c6963696573223a35302c227363656e6172696f73223a313030302c2276696e65223a7b226d65616e223a31383836322e37333735363330363339392c227374616e64617264446576696174696f6e223a393830382e3939393635393331383438322c227374616e646172644572726f72223a3331302e31383738303439313236323038332c226c6576656c73223a5b7b226c6576656c223a302e392c2272657475726e506572696f64223a31302c22766172223a33323132352e3732373738393432333730352c22766172496e74657276616c223a5b33313034332e3535303337363336303439342c33333739352e34333639303839313435365d2c2274766172223a33383439322e34313732343039383132387d2c7b226c6576656c223a302e39352c2272657475726e506572696f64223a32302c22766172223a33363730342e36323733343036333339322c22766172496e74657276616c223a5b33353030362e32353636323034343636352c33393033362e3736323031363037373336365d2c2274766172223a34323736382e33303130353033343931377d2c7b226c6576656c223a302e39382c2272657475726e506572696f64223a35302c22766172223a34333832392e34363131393136383632372c22766172496e74657276616c223a5b34303533342e3336313639313135393534352c34363531312e34303936383538393235365d2c2274766172223a34373239302e35343539353732333130357d2c7b226c6576656c223a302e39392c2272657475726e506572696f64223a3130302c22766172223a34363631392e30323031343733353939362c22766172496e74657276616c223a5b34343339302e3937313134323835343339362c34393530352e31393535343633373534375d2c2274766172223a34393436312e3833303134303639373838367d2c7b226c6576656c223a302e3939352c2272657475726e506572696f64223a3230302c22766172223a34383437312e36343338303638353630362c22766172496e74657276616c223a5b34363631392e30323031343733353939362c35353636312e3439313530373338323137365d2c2274766172223a35313634372e343834393230353834397d5d7d2c22696e646570656e64656e74223a7b226d65616e223a31383434342e323836313539383435322c227374616e64617264446576696174696f6e223a373032302e3239383735363131303037322c227374616e646172644572726f72223a3232322e303031333339323431353437342c226c6576656c73223a5b7b226c6576656c223a302e392c2272657475726e506572696f64223a31302c22766172223a32373634302e3430313034323435353931362c22766172496e74657276616c223a5b32363736342e373039373837303336352c32383633302e3139353130303034383636365d2c2274766172223a33323330332e3135363432303230333839347d2c7b226c6576656c223a302e39352c2272657475726e506572696f64223a32302c22766172223a33313035342e3232373133363030303035362c22766172496e74657276616c223a5b32393938392e3537333235303737353732342c33323631372e3131373330303938393537325d2c2274766172223a33353336342e3333313232323431363035357d2c7b226c6576656c223a302e39382c2272657475726e506572696f64223a35302c22766172223a33353237312e3835353035303634363633342c22766172496e74657276616c223a5b33343436352e32303037323734333132382c33383432332e31393939383435333234335d2c2274766172223a33383530382e3536373035353739393235367d2c7b226c6576656c223a302e39392c2272657475726e506572696f64223a3130302c22766172223a33383433332e3832323130313632393634352c22766172496e74657276616c223a5b33353636362e32303933333934353230392c34313231372e3031363632323136383332355d2c2274766172223a34303430342e30353838363634313338387d2c7b226c6576656c223a302e3939352c2272657475726e506572696f64223a3230302c22766172223a33393532392e32383239313033383637372c22766172496e74657276616c223a5b33383433332e3832323130313632393634352c34333839362e37313031343237363132385d2c2274766172223a34313537322e38303438393131343537347d5d7d2c2275706c696674223a5b7b226c6576656c223a302e392c22766172223a302e31363232373433303035383139303131382c2274766172223a302e31393135393932353836303730313134342c227661725374616e646172644572726f72223a302e3031313531383439313839393834303138347d2c7b226c6576656c223a302e39352c22766172223a302e31383139353236393133333231313033342c2274766172223a302e32303933363236343233303130303935342c227661725374616e646172644572726f72223a302e30343038373537363033383237333131337d2c7b226c6576656c223a302e39382c22766172223a302e32343236313835343436393338333039332c2274766172223a302e32323830353236303136313231373137382c227661725374616e646172644572726f72223a302e3034303938333233363434333839363934367d2c7b226c6576656c223a302e39392c22766172223a302e323132393638363139373736373738362c2274766172223a302e323234313739373336363031303031322c227661725374616e646172644572726f72223a302e30333732303632393235303235313037327d2c7b226c6576656c223a302e3939352c22766172223a302e323236323231313736373630303636382c2274766172223a302e32343233333832333138323737323237342c227661725374616e646172644572726f72223a302e3034313737363434363336303030333932347d5d2c22616c6c6f636174696f6e223a5b7b22706572696c223a2261222c226c6576656c223a302e392c226d65616e223a363439372e3534353336303034383737372c2274766172223a31323338312e3930323435383130333038337d2c7b22706572696c223a2261222c226c6576656c223a302e39352c226d65616e223a363439372e3534353336303034383737372c2274766172223a31333532312e34313036383736383431347d2c7b22706572696c223a2261222c226c6576656c223a302e39382c226d65616e223a363439372e3534353336303034383737372c2274766172223a31343136302e3539303930303039363432387d2c7b22706572696c223a2261222c226c6576656c223a302e39392c226d65616e223a363439372e3534353336303034383737372c2274766172223a31353038342e3530363432313837323034327d2c7b22706572696c223a2261222c226c6576656c223a302e3939352c226d65616e223a363439372e3534353336303034383737372c2274766172223a31343630332e39363736353232353130337d2c7b22706572696c223a2262222c226c6576656c223a302e392c226d65616e223a383636312e352c2274766172223a31383234307d2c7b22706572696c223a2262222c226c6576656c223a302e39352c226d65616e223a383636312e352c2274766172223a32303333387d2c7b22706572696c223a2262222c226c6576656c223a302e39382c226d65616e223a383636312e352c2274766172223a32323530307d2c7b22706572696c223a2262222c226c6576656c223a302e39392c226d65616e223a383636312e352c2274766172223a32333631307d2c7b22706572696c223a2262222c226c6576656c223a302e3939352c226d65616e223a383636312e352c2274766172223a32353030307d2c7b22706572696c223a2263222c226c6576656c223a302e392c226d65616e223a333730332e3639323230333031353230342c2274766172223a373837302e353134373832383738313936357d2c7b22706572696c223a2263222c226c6576656c223a302e39352c226d65616e223a333730332e3639323230333031353230342c2274766172223a383930382e3839303336323636353032367d2c7b22706572696c223a2263222c226c6576656c223a302e39382c226d65616e223a333730332e3639323230333031353230342c2274766172223a31303632392e3935353035373133343632337d2c7b22706572696c223a2263222c226c6576656c223a302e39392c226d65616e223a333730332e3639323230333031353230342c2274766172223a31303736372e3332333731383832353834387d2c7b22706572696c223a2263222c226c6576656c223a302e3939352c226d65616e223a333730332e3639323230333031353230342c2274766172223a31323034332e3531373236383333333837357d5d2c226174747269627574696f6e223a6e756c6c2c226c6179657273223a5b5d2c226e6574223a7b2276696e65223a7b226d65616e223a31383836322e37333735363330363339392c227374616e64617264446576696174696f6e223a393830382e3939393635393331383438322c227374616e646172644572726f72223a3331302e31383738303439313236323038332c226c6576656c73223a5b7b226c6576656c223a302e392c2272657475726e506572696f64223a31302c22766172223a33323132352e3732373738393432333730352c22766172496e74657276616c223a5b33313034332e3535303337363336303439342c33333739352e34333639303839313435365d2c2274766172223a33383439322e34313732343039383132387d2c7b226c6576656c223a302e39352c2272657475726e506572696f64223a32302c22766172223a33363730342e36323733343036333339322c22766172496e74657276616c223a5b33353030362e32353636323034343636352c33393033362e3736323031363037373336365d2c2274766172223a34323736382e33303130353033343931377d2c7b226c6576656c223a302e39382c2272657475726e506572696f64223a35302c22766172223a34333832392e34363131393136383632372c22766172496e74657276616c223a5b34303533342e3336313639313135393534352c34363531312e34303936383538393235365d2c2274766172223a34373239302e35343539353732333130357d2c7b226c6576656c223a302e39392c2272657475726e506572696f64223a3130302c22766172223a34363631392e30323031343733353939362c22766172496e74657276616c223a5b34343339302e3937313134323835343339362c34393530352e31393535343633373534375d2c2274766172223a34393436312e3833303134303639373838367d2c7b226c6576656c223a302e3939352c2272657475726e506572696f64223a3230302c22766172223a34383437312e36343338303638353630362c22766172496e74657276616c223a5b34363631392e30323031343733353939362c35353636312e3439313530373338323137365d2c2274766172223a35313634372e343834393230353834397d5d7d2c22696e646570656e64656e74223a7b226d65616e223a31383434342e323836313539383435322c227374616e64617264446576696174696f6e223a373032302e3239383735363131303037322c227374616e646172644572726f72223a3232322e303031333339323431353437342c226c6576656c73223a5b7b226c6576656c223a302e392c2272657475726e506572696f64223a31302c22766172223a32373634302e3430313034323435353931362c22766172496e74657276616c223a5b32363736342e373039373837303336352c32383633302e3139353130303034383636365d2c2274766172223a33323330332e3135363432303230333839347d2c7b226c6576656c223a302e39352c2272657475726e506572696f64223a32302c22766172223a33313035342e3232373133363030303035362c22766172496e74657276616c223a5b32393938392e3537333235303737353732342c33323631372e3131373330303938393537325d2c2274766172223a33353336342e3333313232323431363035357d2c7b226c6576656c223a302e39382c2272657475726e506572696f64223a35302c22766172223a33353237312e3835353035303634363633342c22766172496e74657276616c223a5b33343436352e32303037323734333132382c33383432332e31393939383435333234335d2c2274766172223a33383530382e3536373035353739393235367d2c7b226c6576656c223a302e39392c2272657475726e506572696f64223a3130302c22766172223a33383433332e3832323130313632393634352c22766172496e74657276616c223a5b33353636362e32303933333934353230392c34313231372e3031363632323136383332355d2c2274766172223a34303430342e30353838363634313338387d2c7b226c6576656c223a302e3939352c2272657475726e506572696f64223a3230302c22766172223a33393532392e32383239313033383637372c22766172496e74657276616c223a5b33383433332e3832323130313632393634352c34333839362e37313031343237363132385d2c2274766172223a34313537322e38303438393131343537347d5d7d7d2c2273656564223a302c227761726e696e6773223a5b7b22636f6465223a22696e646570656e64656e742d706f6c6963696573222c226d657373616765223a22576974682073797374656d69635368617265203020706f6c69636965732061726520696e646570656e64656e74206f662065616368206f746865722c20736f2061206c6172676520626f6f6b2064697665727369666965732074686520646570656e64656e6365206265747765656e20706572696c7320617761792e205365742073797374656d6963536861726520666f72206576656e7473207468617420737472696b65206d616e7920706f6c6963696573206174206f6e63652e227d2c7b22636f6465223a226665772d7461696c2d7363656e6172696f73222c226d657373616765223a224f6e6c79203130207363656e6172696f73206c6965206265796f6e64206c6576656c20302e39392e20557365206174206c65617374203230303020666f722069742e227d2c7b22636f6465223a226665772d7461696c2d7363656e6172696f73222c226d657373616765223a224f6e6c792035207363656e6172696f73206c6965206265796f6e64206c6576656c20302e3939352e20557365206174206c65617374203430303020666f722069742e227d5d7d
\.


--
-- Data for Name: job_counter; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.job_counter (id, sequence) FROM stdin;
1	1
\.


--
-- Data for Name: job_requests; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.job_requests (job_id, head, body) FROM stdin;
\.


--
-- Data for Name: job_steps; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.job_steps (job_id, step, starts, attempt, bytes, instance) FROM stdin;
606da6935b8c411a8736817e88ea6896	-1	1	1	5468	vm-11810
\.


--
-- Data for Name: jobs; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.jobs (id, sequence, status, path, version, created_by, created_at, started_at, finished_at, progress, shards, shards_done, fingerprint, changed_registry, idempotency_key, request_hash, result_headers, error) FROM stdin;
606da6935b8c411a8736817e88ea6896	1	Succeeded	/v1/models/fitted/versions/production/aggregate	1	anonymous	2026-12-21 11:47:11.167144+09	2026-12-21 11:47:11.618038+09	2026-12-21 11:47:11.799541+09	1	0	0	\N	f	\N	\N	{"Content-Type":"application/json; charset=utf-8"}	\N
\.


--
-- Data for Name: models; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.models (name, kind, latest_version, created_at, updated_at) FROM stdin;
imported	vine	1	2026-12-21 11:47:10.702037+09	2026-12-21 11:47:10.702037+09
joint	vine	1	2026-12-21 11:47:11.075429+09	2026-12-21 11:47:11.075429+09
motor	frequency-severity	1	2026-12-21 11:47:11.115887+09	2026-12-21 11:47:11.115887+09
fitted	vine	2	2026-12-21 11:47:11.029373+09	2026-12-21 11:47:11.121196+09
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
\.


--
-- Data for Name: qrtz_job_details; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_job_details (sched_name, job_name, job_group, description, job_class_name, is_durable, is_nonconcurrent, is_update_data, requests_recovery, job_data) FROM stdin;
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
QuartzScheduler	vm-11810-63400e46e61841d586ad59d79c7b492c	639334180317203571	1000	4.7.3
\.


--
-- Data for Name: qrtz_simple_triggers; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.qrtz_simple_triggers (sched_name, trigger_name, trigger_group, repeat_count, repeat_interval, times_triggered) FROM stdin;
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
\.


--
-- Data for Name: schemaversions; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.schemaversions (schemaversionsid, scriptname, applied) FROM stdin;
1	0001-registry.sql	2026-12-21 02:47:09.847103
2	0002-datasets.sql	2026-12-21 02:47:09.868443
3	0003-jobs.sql	2026-12-21 02:47:09.880848
4	0004-guards.postgres.sql	2026-12-21 02:47:09.883876
5	0005-secrets.sql	2026-12-21 02:47:09.885656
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
imported	1	vine	4c928a79010aa1f5c1581e91d023b181696d8c0ac436af328cfa8f832e69c0ac	2026-12-21 11:47:10.702037+09	anonymous	1.0.0+a690c6ba7aa777ebb3c26f28d7016aa5d6df5649	Written by hand: £, τ and 'quotes'	2026-Q4	\N	\N	\N	[]	\N	{"kind": "vine", "vine": {"edges": [{"given": [], "copula": {"family": "clayton", "rotation": 180, "parameters": {"theta": 2}}, "perils": ["a", "b"]}, {"given": [], "copula": {"family": "student", "rotation": 0, "parameters": {"df": 5, "rho": 0.4}}, "perils": ["b", "c"]}, {"given": ["b"], "copula": {"family": "gumbel", "rotation": 90, "parameters": {"theta": 1.2}}, "perils": ["a", "c"]}], "perils": ["a", "b", "c"]}, "marginals": {"a": {"severity": {"family": "pareto", "parameters": {"scale": 900, "shape": 3}}, "claimProbability": 0.1}, "b": {"severity": {"family": "empirical", "parameters": {"values": [100, 800, 5000], "weights": [5, 3, 1]}}, "claimProbability": 0.2}, "c": {"severity": {"body": {"family": "lognormal", "parameters": {"mu": 7, "sigma": 1}}, "family": "spliced", "parameters": {"scale": 2500, "shape": 0.3, "threshold": 4000, "tailProbability": 0.1}}, "claimProbability": 0.05}}, "formatVersion": 1}	\N
fitted	1	vine	6dd6e33ea17c60baa77d261331fff89a3999840475ae299782c8def08410d749	2026-12-21 11:47:11.029373+09	anonymous	1.0.0+a690c6ba7aa777ebb3c26f28d7016aa5d6df5649	\N	\N	home	60be47a8683104fc30553d5b7f6ab1dffe8dece2ca010cafd28cd552e7f2bb8e	600	[{"code":"bounded-severity","message":"The empirical severity fitted to \\u0027b\\u0027 never exceeds 5000, against a largest claim of 5000. Override it to price cover above that."}]	{"logLikelihood":138.58299943293238,"parameterCount":2,"bic":-264.37213955543245,"aic":-273.16599886586476,"rows":600,"settings":{"perils":["a","b","c"],"exposure":null,"predictions":null,"families":["independence","gaussian","student","clayton","gumbel","frank","joe"],"rotations":[0,90,180,270],"missing":"refuse","negative":"refuse","truncation":3,"criterion":"bic"},"exposure":{"column":null,"total":600,"min":1,"max":1,"effectiveRows":600}}	{"kind": "vine", "vine": {"edges": [{"given": [], "copula": {"family": "clayton", "rotation": 180, "parameters": {"theta": 2.1869602743160956}}, "perils": ["a", "b"]}, {"given": [], "copula": {"family": "joe", "rotation": 0, "parameters": {"theta": 1.3707983423296413}}, "perils": ["b", "c"]}, {"given": ["b"], "copula": {"family": "independence", "rotation": 0, "parameters": {}}, "perils": ["a", "c"]}], "perils": ["a", "b", "c"]}, "marginals": {"a": {"severity": {"family": "pareto", "parameters": {"scale": 901.8839368620404, "shape": 2.6983222447214636}}, "claimProbability": 0.09}, "b": {"severity": {"family": "empirical", "parameters": {"values": [100, 800, 5000], "weights": [73, 35, 13]}}, "claimProbability": 0.20166666666666666}, "c": {"severity": {"family": "weibull", "parameters": {"scale": 1547.3559663136355, "shape": 1.2175826536338046}}, "claimProbability": 0.05}}, "formatVersion": 1}	{"edgeLogLikelihoods":[118.4444296772987,20.138569755633682,0],"marginals":{"a":{"claims":54,"distinctAmounts":54,"family":"pareto","observedMean":1437.5413872070496,"fittedMean":1432.9279949995203,"candidates":[{"family":"pareto","body":null,"logLikelihood":-387.8526406257706,"bic":783.6832493446698,"mean":1432.9279949995203,"passedOver":null},{"family":"generalized-pareto","body":null,"logLikelihood":-387.49137426885767,"bic":786.9497006774081,"mean":1518.9680258250557,"passedOver":"Its BIC is no better than that of pareto."},{"family":"lognormal","body":null,"logLikelihood":-413.6055347758677,"bic":835.1890376448639,"mean":1411.2064313205042,"passedOver":"Its BIC is no better than that of pareto."},{"family":"gamma","body":null,"logLikelihood":-420.2547848466857,"bic":848.4875377865,"mean":1437.5413872070496,"passedOver":"Its BIC is no better than that of pareto."},{"family":"weibull","body":null,"logLikelihood":-429.1434815002466,"bic":866.2649310936217,"mean":1446.2353390032931,"passedOver":"Its BIC is no better than that of pareto."},{"family":"normal","body":null,"logLikelihood":-438.27667117584764,"bic":884.5313104448238,"mean":1449.8779337205326,"passedOver":"Its BIC is no better than that of pareto."},{"family":"lomax","body":null,"logLikelihood":-446.61907872892556,"bic":901.2161255509797,"mean":1437.5904395542018,"passedOver":"Its BIC is no better than that of pareto."}],"quantiles":[{"level":0.5,"observed":1111.5132986719675,"fitted":1166.037631081766},{"level":0.75,"observed":1428.3137117864242,"fitted":1507.5595667325417},{"level":0.9,"observed":2589.4150850011947,"fitted":2117.1484463483034},{"level":0.95,"observed":2900.971404433934,"fitted":2737.2421861927946},{"level":0.99,"observed":5632.173481374674,"fitted":4969.949414411939},{"level":0.995,"observed":5632.173481374674,"fitted":6425.602901788439},{"level":0.999,"observed":5632.173481374674,"fitted":11666.823469283552}]},"b":{"claims":121,"distinctAmounts":3,"family":"empirical","observedMean":828.9256198347107,"fittedMean":828.9256198347108,"candidates":[{"family":"empirical","body":null,"logLikelihood":null,"bic":null,"mean":828.9256198347108,"passedOver":null}],"quantiles":[{"level":0.5,"observed":100,"fitted":100},{"level":0.75,"observed":800,"fitted":800},{"level":0.9,"observed":5000,"fitted":5000},{"level":0.95,"observed":5000,"fitted":5000},{"level":0.99,"observed":5000,"fitted":5000},{"level":0.995,"observed":5000,"fitted":5000},{"level":0.999,"observed":5000,"fitted":5000}]},"c":{"claims":30,"distinctAmounts":30,"family":"weibull","observedMean":1453.0025567674588,"fittedMean":1450.1982565130215,"candidates":[{"family":"weibull","body":null,"logLikelihood":-247.62364912955962,"bic":502.04969302244353,"mean":1450.1982565130215,"passedOver":null},{"family":"gamma","body":null,"logLikelihood":-247.81014511622422,"bic":502.4226849957727,"mean":1453.0025567674588,"passedOver":"Its BIC is no better than that of weibull."},{"family":"generalized-pareto","body":null,"logLikelihood":-246.3301312630422,"bic":502.8638546710709,"mean":1453.0224931024409,"passedOver":"Its BIC is no better than that of weibull."},{"family":"lomax","body":null,"logLikelihood":-248.4422031930555,"bic":503.68680114943527,"mean":1453.0306797375729,"passedOver":"Its BIC is no better than that of weibull."},{"family":"lognormal","body":null,"logLikelihood":-250.14412992949576,"bic":507.0906546223158,"mean":1675.126664935096,"passedOver":"Its BIC is no better than that of weibull."},{"family":"normal","body":null,"logLikelihood":-253.66878744361486,"bic":514.139969650554,"mean":1507.3533916632307,"passedOver":"Its BIC is no better than that of weibull."},{"family":"pareto","body":null,"logLikelihood":-260.0959057041501,"bic":526.9942061716245,"mean":null,"passedOver":"Its BIC is no better than that of weibull."}],"quantiles":[{"level":0.5,"observed":1251.5990094414335,"fitted":1145.1444373000668},{"level":0.75,"observed":2055.1525929749037,"fitted":2023.466629976904},{"level":0.9,"observed":3154.3139084102454,"fitted":3069.5717585920906},{"level":0.95,"observed":3414.251123133622,"fitted":3810.1484627416426},{"level":0.99,"observed":4660.686721752409,"fitted":5423.923672436331},{"level":0.995,"observed":4660.686721752409,"fitted":6085.8938178215},{"level":0.999,"observed":4660.686721752409,"fitted":7567.2351329513385}]}},"jointClaims":{"rates":[{"first":"a","second":"b","rows":52,"observed":0.08666666666666667,"modelled":0.08389690638950893,"independent":0.01815,"standardError":0.01131799566234962},{"first":"a","second":"c","rows":9,"observed":0.015,"modelled":0.020999581473214284,"independent":0.0045,"standardError":0.005853574271497732},{"first":"b","second":"c","rows":18,"observed":0.03,"modelled":0.030981384681550084,"independent":0.010083333333333333,"standardError":0.007073605691202083}],"scatters":[{"first":"a","second":"b","observed":[[0.27,0.775],[0.51,0.3],[0.73,0.82],[0.155,0.13],[0.825,0.705],[0.085,0.515],[0.045,0.155],[0.01,0.32],[0.915,0.94],[0.62,0.02],[0.47,0.63],[0.715,0.805],[0.12,0.51],[0.175,0.765],[0.345,0.605],[0.53,0.21],[0.215,0.035],[0.805,0.815],[0.4,0.095],[0.14,0.575],[0.9,0.915],[0.415,0.625],[0.49,0.295],[0.935,0.955],[0.25,0.6],[0.38,0.64],[0.695,0.7],[0.86,0.92],[0.23,0.865],[0.99,0.905],[0.97,0.965],[0.195,0.59],[0.565,0.105],[0.955,0.99],[0.655,0.8],[0.75,0.87],[0.64,0.65],[0.6,0.725],[0.065,0.845],[0.305,0.06],[0.785,0.945],[0.325,0.345],[0.88,0.995],[0.285,0.755],[0.675,0.895],[0.77,0.97],[0.585,0.655],[0.845,0.93],[0.36,0.37],[0.435,0.26],[0.1,0.005],[0.545,0.88]],"simulated":[[0.575,0.825],[0.27,0.235],[0.345,0.755],[0.385,0.755],[0.815,0.82],[0.495,0.425],[0.985,0.985],[0.52,0.845],[0.795,0.825],[0.73,0.91],[0.87,0.81],[0.085,0.715],[0.045,0.445],[0.95,0.99],[0.965,0.975],[0.985,0.99],[0.665,0.43],[0.5,0.51],[0.45,0.635],[0.555,0.62],[0.07,0.395],[0.93,0.97],[0.205,0.755],[0.425,0.43],[0.86,0.975],[0.03,0.865],[0.34,0.66],[0.27,0.31],[0.295,0.705],[0.42,0.69],[0.395,0.535],[0.225,0.43],[0.295,0.085],[0.015,0.605],[0.845,0.96],[0.24,0.8],[0.7,0.485],[0.34,0.09],[0.505,0.775],[0.03,0.12],[0.685,0.9],[0.985,0.99],[0.93,0.955],[0.71,0.515],[0.63,0.93],[0.735,0.915],[0.515,0.705],[0.86,0.815],[0.995,1],[0.595,0.8],[0.5,0.67],[0.625,0.92]]},{"first":"b","second":"c","observed":[[0.93,0.95],[0.92,0.815],[0.085,0.885],[0.915,0.285],[0.375,0.55],[0.94,0.65],[0.99,0.35],[0.865,0.25],[0.88,0.685],[0.64,0.615],[0.73,0.215],[0.905,0.85],[0.79,0.015],[0.525,0.115],[0.11,0.15],[0.895,0.485],[0.245,0.785],[0.775,0.915]],"simulated":[[0.93,0.04],[0.955,0.08],[0.78,0.295],[0.795,0.315],[0.825,0.585],[0.88,0.28],[0.8,0.84],[0.365,0.765],[0.395,0.07],[0.165,0.75],[0.94,0.79],[0.505,0.945],[0.845,0.51],[0.895,0.535],[1,0.995],[0.715,0.38],[0.125,0.65],[0.74,0.775]]}]}}
joint	1	vine	8dcfdfc191f6e168b6a97e159494fc48fcd01f8db78b1a7d19e2028c82a934a5	2026-12-21 11:47:11.075429+09	anonymous	1.0.0+a690c6ba7aa777ebb3c26f28d7016aa5d6df5649	\N	\N	home	60be47a8683104fc30553d5b7f6ab1dffe8dece2ca010cafd28cd552e7f2bb8e	600	[{"code":"few-rows","message":"With 52 rows, the choice of families and their tails is little better than a guess."},{"code":"heavy-ties","message":"One value fills 20 of the 52 rows of \\u0027b\\u0027. The likelihood allows for that, but kendallTau is not the copula\\u0027s tau, and each statistic is null."},{"code":"joint-claims-only","message":"This model was fitted only to rows with a loss on both perils. Its amounts are those of one such joint claim, not of a policy-year, so they are not premiums. To price policies, fit all rows."},{"code":"bounded-severity","message":"The empirical severity fitted to \\u0027b\\u0027 never exceeds 5000, against a largest claim of 5000. Override it to price cover above that."}]	{"logLikelihood":25.19089272727293,"parameterCount":1,"bic":-46.43054173596443,"aic":-48.38178545454586,"rows":52,"settings":{"datasetId":"home","columns":["a","b"],"rows":"both-positive","families":["independence","gaussian","student","clayton","gumbel","frank","joe"],"rotations":[0,90,180,270],"missing":"refuse","negative":"refuse","method":"likelihood","replicates":0,"ties":"max","seed":0,"model":"joint","dataVintage":null,"description":null},"exposure":{"column":null,"total":52,"min":1,"max":1,"effectiveRows":52},"kendallTau":0.6257971743199303,"candidates":[{"copula":{"family":"independence","rotation":0,"parameters":{}},"logLikelihood":0,"bic":0,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"gaussian","rotation":0,"parameters":{"rho":0.8442586051603951}},"logLikelihood":21.291473200673323,"bic":-38.631702682765216,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"student","rotation":0,"parameters":{"rho":0.8494014091012237,"df":9.024511934900929}},"logLikelihood":21.388901992166296,"bic":-34.87531654716974,"impossibleRows":0,"lowerTail":0.3874584956922875,"upperTail":0.3874584956922875,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"clayton","rotation":0,"parameters":{"theta":2.3476419734985603}},"logLikelihood":14.2350902073816,"bic":-24.518936696181772,"impossibleRows":0,"lowerTail":0.7443436110180979,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"clayton","rotation":90,"parameters":{"theta":0}},"logLikelihood":0,"bic":3.9512437185814275,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"clayton","rotation":180,"parameters":{"theta":3.592866966159881}},"logLikelihood":25.19089272727293,"bic":-46.43054173596443,"impossibleRows":0,"lowerTail":0,"upperTail":0.8245453453763372,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"clayton","rotation":270,"parameters":{"theta":0}},"logLikelihood":0,"bic":3.9512437185814275,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"gumbel","rotation":0,"parameters":{"theta":2.8731461067754154}},"logLikelihood":23.443214486437668,"bic":-42.935185254293906,"impossibleRows":0,"lowerTail":0,"upperTail":0.7271604923958193,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"gumbel","rotation":90,"parameters":{"theta":1}},"logLikelihood":0,"bic":3.9512437185814275,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"gumbel","rotation":180,"parameters":{"theta":2.6576589520506033}},"logLikelihood":18.551109583007324,"bic":-33.15097544743322,"impossibleRows":0,"lowerTail":0.7020174363073228,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"gumbel","rotation":270,"parameters":{"theta":1}},"logLikelihood":0,"bic":3.9512437185814275,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"frank","rotation":0,"parameters":{"theta":8.37823803500732}},"logLikelihood":20.466360302766777,"bic":-36.98147688695212,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"joe","rotation":0,"parameters":{"theta":4.347370675036052}},"logLikelihood":25.179178000158856,"bic":-46.40711228173628,"impossibleRows":0,"lowerTail":0,"upperTail":0.827145463604773,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"joe","rotation":90,"parameters":{"theta":1}},"logLikelihood":0,"bic":3.9512437185814275,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"joe","rotation":180,"parameters":{"theta":3.2277928503290836}},"logLikelihood":13.761819761926521,"bic":-23.572395805271615,"impossibleRows":0,"lowerTail":0.7604562225387255,"upperTail":0,"statistic":null,"pValue":null,"error":null},{"copula":{"family":"joe","rotation":270,"parameters":{"theta":1}},"logLikelihood":0,"bic":3.9512437185814275,"impossibleRows":0,"lowerTail":0,"upperTail":0,"statistic":null,"pValue":null,"error":null}],"selected":{"family":"clayton","rotation":180,"parameters":{"theta":3.592866966159881}}}	{"kind": "vine", "vine": {"edges": [{"given": [], "copula": {"family": "clayton", "rotation": 180, "parameters": {"theta": 3.592866966159881}}, "perils": ["a", "b"]}], "perils": ["a", "b"]}, "marginals": {"a": {"severity": {"family": "pareto", "parameters": {"scale": 901.8839368620404, "shape": 2.6234911995358674}}, "claimProbability": 1}, "b": {"severity": {"family": "empirical", "parameters": {"values": [100, 800, 5000], "weights": [20, 20, 12]}}, "claimProbability": 1}}, "population": "both-positive", "formatVersion": 1}	{"edgeLogLikelihoods":[25.19089272727293],"marginals":{"a":{"claims":52,"distinctAmounts":52,"family":"pareto","observedMean":1454.4851659609212,"fittedMean":1457.4052338791575,"candidates":[{"family":"pareto","body":null,"logLikelihood":-375.49987072718386,"bic":758.9022288915306,"mean":1457.4052338791575,"passedOver":null},{"family":"generalized-pareto","body":null,"logLikelihood":-375.29740315007126,"bic":762.4485374558868,"mean":1521.1563281995445,"passedOver":"Its BIC is no better than that of pareto."},{"family":"lognormal","body":null,"logLikelihood":-399.2657576735275,"bic":806.4340027842179,"mean":1428.0351876535442,"passedOver":"Its BIC is no better than that of pareto."},{"family":"gamma","body":null,"logLikelihood":-405.5591362402491,"bic":819.020759917661,"mean":1454.4851659609212,"passedOver":"Its BIC is no better than that of pareto."},{"family":"weibull","body":null,"logLikelihood":-413.9449101375856,"bic":835.7923077123341,"mean":1463.463418657926,"passedOver":"Its BIC is no better than that of pareto."},{"family":"normal","body":null,"logLikelihood":-422.7148689978417,"bic":853.3322254328463,"mean":1467.0472589047838,"passedOver":"Its BIC is no better than that of pareto."},{"family":"lomax","body":null,"logLikelihood":-430.6869506380671,"bic":869.2763887132971,"mean":1454.5347418583517,"passedOver":"Its BIC is no better than that of pareto."}],"quantiles":[{"level":0.5,"observed":1165.1416546154978,"fitted":1174.6127164182815},{"level":0.75,"observed":1428.3137117864242,"fitted":1529.8143998129403},{"level":0.9,"observed":2589.4150850011947,"fitted":2169.312521475044},{"level":0.95,"observed":2900.971404433934,"fitted":2825.3104079840937},{"level":0.99,"observed":5632.173481374674,"fitted":5217.874078345256},{"level":0.995,"observed":5632.173481374674,"fitted":6795.753859879642},{"level":0.999,"observed":5632.173481374674,"fitted":12550.616671384283}]},"b":{"claims":52,"distinctAmounts":3,"family":"empirical","observedMean":1500,"fittedMean":1500,"candidates":[{"family":"empirical","body":null,"logLikelihood":null,"bic":null,"mean":1500,"passedOver":null}],"quantiles":[{"level":0.5,"observed":800,"fitted":800},{"level":0.75,"observed":800,"fitted":800},{"level":0.9,"observed":5000,"fitted":5000},{"level":0.95,"observed":5000,"fitted":5000},{"level":0.99,"observed":5000,"fitted":5000},{"level":0.995,"observed":5000,"fitted":5000},{"level":0.999,"observed":5000,"fitted":5000}]}},"jointClaims":{"rates":[{"first":"a","second":"b","rows":52,"observed":1,"modelled":1,"independent":1,"standardError":0}],"scatters":[{"first":"a","second":"b","observed":[[0.125,0.01],[0.3,0.125],[0.24,0.3],[0.78,0.915],[0.99,0.97],[0.76,0.815],[0.7,0.49],[0.72,0.435],[0.165,0.74],[0.565,0.45],[0.8,0.605],[0.01,0.185],[0.22,0.625],[0.085,0.22],[0.645,0.645],[0.685,0.47],[0.51,0.2],[0.28,0.565],[0.585,0.55],[0.95,0.875],[0.395,0.28],[0.2,0.165],[0.26,0.7],[0.53,0.665],[0.145,0.065],[0.415,0.72],[0.935,0.935],[0.185,0.105],[0.435,0.085],[0.45,0.685],[0.74,0.585],[0.49,0.355],[0.835,0.895],[0.605,0.375],[0.05,0.395],[0.47,0.24],[0.875,0.78],[0.97,0.95],[0.915,0.855],[0.815,0.415],[0.55,0.03],[0.335,0.76],[0.105,0.335],[0.315,0.315],[0.375,0.51],[0.625,0.53],[0.065,0.145],[0.855,0.99],[0.665,0.835],[0.03,0.05],[0.355,0.26],[0.895,0.8]],"simulated":[[0.07,0.195],[0.33,0.28],[0.875,0.885],[0.75,0.82],[0.69,0.75],[0.025,0.265],[0.955,0.975],[0.54,0.515],[0.1,0.185],[0.27,0.305],[0.575,0.68],[0.46,0.47],[0.34,0.19],[0.26,0.41],[0.705,0.815],[0.58,0.39],[0.65,0.605],[0.685,0.8],[1,1],[0.245,0.415],[0.36,0.35],[0.985,0.985],[0.5,0.745],[0.03,0.06],[0.8,0.64],[0.29,0.6],[0.105,0.42],[0.125,0.19],[0.895,0.87],[0.53,0.635],[0.435,0.655],[0.545,0.095],[0.685,0.63],[0.47,0.455],[0.39,0.815],[0.645,0.445],[0.055,0.23],[0.14,0.075],[0.885,0.905],[0.615,0.31],[0.535,0.675],[0.745,0.925],[0.78,0.81],[0.33,0.065],[0.45,0.51],[0.215,0.45],[0.85,0.785],[0.385,0.35],[0.395,0.07],[0.3,0.195],[0.785,0.595],[0.17,0.4]]}]}}
motor	1	frequency-severity	841817e8dc02cdf8058ce8231e5f6db0d9fe730be995a1dfbf6bd97aa14aabab	2026-12-21 11:47:11.115887+09	anonymous	1.0.0+a690c6ba7aa777ebb3c26f28d7016aa5d6df5649	\N	\N	motor	235f95e3fa6e735df8551a7b65e841065ec6af7ff36b5f12b857601fd8cbaef4	400	[{"code":"small-book","message":"400 policies with 55 claims are too few to rely on: 1,000 and 500 are the least."},{"code":"few-repeat-claims","message":"Only 3 policies have more than one claim, and the dependence shows only in those."},{"code":"not-significant","message":"The mean-severity test finds no dependence, so these factors may be noise."},{"code":"portfolio-shift","message":"The factors multiply the book\\u0027s premium by 1.152. Check the level of expectedSeverity."}]	{"method":"sarmanov","estimate":2.506556766380809,"standardError":15.848977823203638,"interval":[-6.920822423615216,4.332914030397468],"bounds":[-6.920822423615216,4.332914030397468],"likelihood":{"estimate":-0.5240838148400344,"standardError":9.04589261584577,"interval":[-6.920822423615216,4.332914030397468]},"rebase":1.142636025303797,"dispersion":1.041915341812346,"portfolioFactor":1.1521420095287707,"policies":400,"claims":55,"test":{"kendall":{"statistic":0.029445092495278206,"pValue":0.8301698301698301},"spearman":{"statistic":0.03572089151952381,"pValue":0.8301698301698301},"meanSeverity":{"statistic":0.15815258209971708,"pValue":0.8743365674140449},"dependent":false,"seed":0,"warnings":[{"code":"rank-tests-mislead","message":"Averaging skewed claims raises their median, so the rank tests usually reject even under independence. Decide by meanSeverity."},{"code":"small-book","message":"400 policies with 55 claims are too few to rely on: 1,000 and 500 are the least."},{"code":"few-repeat-claims","message":"Only 3 policies have more than one claim, and the dependence shows only in those."}]},"comparison":[{"method":"independence","estimate":null,"logLikelihood":-610.5916080739001,"parameterCount":2,"aic":1225.1832161478003,"bic":1233.1661452420162,"error":null},{"method":"sarmanov","estimate":2.506556766380809,"logLikelihood":-610.6440952667215,"parameterCount":3,"aic":1227.288190533443,"bic":1239.262584174767,"error":null},{"method":"gaussian","estimate":0.038117258141973,"logLikelihood":-610.5806388726372,"parameterCount":3,"aic":1227.1612777452744,"bic":1239.1356713865985,"error":null},{"method":"fgm","estimate":-0.04603190832566825,"logLikelihood":-610.5901585354362,"parameterCount":3,"aic":1227.1803170708724,"bic":1239.1547107121964,"error":null},{"method":"conditional","estimate":0.0722299938300091,"logLikelihood":-610.5775837722254,"parameterCount":3,"aic":1227.1551675444507,"bic":1239.1295611857747,"error":null}],"settings":{"columns":{"claimCount":"claims","averageSeverity":"severity","expectedCount":"expected_count","expectedSeverity":"expected_severity"},"method":"sarmanov","permutations":1000}}	{"kind": "frequency-severity", "kernel": {"count": 1, "severity": 1}, "method": "sarmanov", "rebase": 1.142636025303797, "severity": {"family": "gamma", "dispersion": 1.041915341812346}, "frequency": {"family": "poisson"}, "parameters": {"omega": 2.506556766380809}, "formatVersion": 1}	{"byClaimCount":[{"claimCount":1,"policies":49,"actualSeverity":2277.5102040816328,"standardError":346.9286463357285,"expectedSeverity":1957.142857142857,"modelledSeverity":2215.1065978186452},{"claimCount":2,"policies":3,"actualSeverity":2810.6666666666665,"standardError":1780.9727990935492,"expectedSeverity":2266.6666666666665,"modelledSeverity":2800.285893393928}],"byRiskDecile":[{"decile":1,"policies":40,"expectedCount":0.04478999999999998,"factor":1.1448547866689425},{"decile":2,"policies":40,"expectedCount":0.055700000000000006,"factor":1.14537563359346},{"decile":3,"policies":40,"expectedCount":0.073985,"factor":1.1462310870960848},{"decile":4,"policies":40,"expectedCount":0.09428500000000002,"factor":1.1471586725555658},{"decile":5,"policies":40,"expectedCount":0.11842249999999996,"factor":1.1482283669276798},{"decile":6,"policies":40,"expectedCount":0.145715,"factor":1.1493949833203314},{"decile":7,"policies":40,"expectedCount":0.19235750000000001,"factor":1.1512902581231492},{"decile":8,"policies":40,"expectedCount":0.23129,"factor":1.1527867775905565},{"decile":9,"policies":40,"expectedCount":0.279845,"factor":1.1545301424803665},{"decile":10,"policies":40,"expectedCount":0.3557400000000001,"factor":1.157024281079633}]}
fitted	2	vine	4c928a79010aa1f5c1581e91d023b181696d8c0ac436af328cfa8f832e69c0ac	2026-12-21 11:47:11.121196+09	anonymous	1.0.0+a690c6ba7aa777ebb3c26f28d7016aa5d6df5649	Written by hand: £, τ and 'quotes'	2026-Q4	\N	\N	\N	[]	\N	{"kind": "vine", "vine": {"edges": [{"given": [], "copula": {"family": "clayton", "rotation": 180, "parameters": {"theta": 2}}, "perils": ["a", "b"]}, {"given": [], "copula": {"family": "student", "rotation": 0, "parameters": {"df": 5, "rho": 0.4}}, "perils": ["b", "c"]}, {"given": ["b"], "copula": {"family": "gumbel", "rotation": 90, "parameters": {"theta": 1.2}}, "perils": ["a", "c"]}], "perils": ["a", "b", "c"]}, "marginals": {"a": {"severity": {"family": "pareto", "parameters": {"scale": 900, "shape": 3}}, "claimProbability": 0.1}, "b": {"severity": {"family": "empirical", "parameters": {"values": [100, 800, 5000], "weights": [5, 3, 1]}}, "claimProbability": 0.2}, "c": {"severity": {"body": {"family": "lognormal", "parameters": {"mu": 7, "sigma": 1}}, "family": "spliced", "parameters": {"scale": 2500, "shape": 0.3, "threshold": 4000, "tailProbability": 0.1}}, "claimProbability": 0.05}}, "formatVersion": 1}	\N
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



