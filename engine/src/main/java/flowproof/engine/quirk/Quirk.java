package flowproof.engine.quirk;

/** The respects in which the model is simpler than Open vSwitch. The versions are those whose source has the behaviour. */
public enum Quirk {
    PACKET_IN_FIELDS(
            Reach.UNSEEN,
            "all",
            "a packet-in carries the packet's registers and metadata",
            "the controller does not read the registers and metadata in a packet-in, in which the sides differ"),
    PACKET_IN_REASON(
            Reach.UNSEEN,
            "all",
            "a packet-in says whether it comes from a table-miss flow, a group or the action set",
            "the controller does not read a packet-in's reason, in which the sides differ"),
    TABLE_MISS(
            Reach.UNSEEN,
            "all",
            "a table miss goes to any controller that speaks OpenFlow 1.2 or older",
            "no controller hears of table misses, as one of OpenFlow 1.2 or older does: some packets miss on one side alone"),
    EMPTY_TABLE(
            Reach.UNSEEN,
            "all",
            "a dump of one table does not show the flows of the others",
            "tables without flows really are empty, since the sides differ in their lookups of one"),
    BUCKET_ORDER(
            Reach.UNSEEN,
            "all",
            "a select group maps hashes to buckets by their order or their ids",
            "it does not matter which connection takes which bucket of a select group, since the shares are the same"),
    PAUSE(
            Reach.UNSEEN,
            "2.6 and later",
            "what follows a pause waits for the controller",
            "the controller resumes every paused packet, since the sides leave different things until after the pause"),
    LEARN_LIMIT(
            Reach.UNSEEN,
            "2.8 and later",
            "the limit of a learn action counts all flows of its table that have its cookie",
            ""),

    CACHED_CONNECTION(
            Reach.UNSEEN,
            "2.12 and later",
            "a lookup just after a commit in its zone takes the connection as it was, unless ct_clear or another zone comes between",
            ""),

    THIRD_TAG(
            Reach.EFFECTS,
            "2.8 and later",
            "a push onto two VLAN tags loses the inner one",
            "no packet gets a third VLAN tag, which Open vSwitch cannot hold"),
    FOURTH_LABEL(
            Reach.EFFECTS,
            "2.2 and later",
            "a packet is dropped if it has to be pushed or popped with more than three MPLS labels",
            "no packet gets a fourth MPLS label, for which Open vSwitch drops it"),
    IMPLIED_PUSH(
            Reach.EFFECTS,
            "2.1 and later",
            "in a flow that matches no VLAN, mod_vlan_vid and mod_vlan_pcp push a second tag if loaded by OpenFlow 1.1 or later",
            "mod_vlan_vid and mod_vlan_pcp rewrite a tag that is there, as they do when loaded by OpenFlow 1.0"),
    RECIRCULATION_LIMIT(
            Reach.EFFECTS,
            "all",
            "the userspace datapath drops a packet at its seventh recirculation",
            "the datapath recirculates a packet more than six times, which the userspace datapath does not"),
    FREEZE_ENDS_CLONE(
            Reach.EFFECTS,
            "2.7 and later",
            "a pause or a select group inside a clone also ends the actions after the clone",
            ""),
    LENGTH_CHECK(
            Reach.EFFECTS,
            "2.12 and later",
            "both branches of check_pkt_larger are translated, and one can end the actions after the other",
            ""),

    LABEL_ERROR_ENDS(
            Reach.PATH,
            "2.2 and later",
            "a fourth label undoes what was done since the last recirculation, or in a bucket only ends that",
            "no packet gets a fourth MPLS label in a bucket or after a recirculation"),
    POP_ENDS_CLONE(
            Reach.PATH,
            "2.7 and later",
            "pop_mpls inside a clone may recirculate the packet, which ends the actions after the clone",
            ""),
    SET_RUNS_TWICE(
            Reach.PATH,
            "all",
            "a recirculation inside a bucket or an action set runs the action set at its own end too",
            ""),
    JOINED_LISTS(
            Reach.PATH,
            "all",
            "a recirculation joins the remaining action lists, so that an expired TTL or check_pkt_larger takes in the callers' too",
            ""),
    SET_AFTER_PAUSE(
            Reach.PATH,
            "2.6 and later",
            "a paused packet may not be resumed if write_actions or clear_actions is among what it has left to do",
            ""),
    SPLIT_LOOP(Reach.PATH, "all", "a loop after a recirculation does not undo what came before it", ""),
    NAT_LEAKS(
            Reach.PATH,
            "2.6 and later",
            "NAT in a bucket, or in a table that a clone looks up, translates the original packet too",
            ""),
    METER_LEAKS(
            Reach.PATH,
            "2.8 and later",
            "a meter in a bucket, or in a table that a clone looks up, drops the original packet too",
            ""),
    WRITE_AFTER_NAT(
            Reach.PATH,
            "2.6 and later",
            "between NAT and the next recirculation, writes to addresses and ports are worked out from the untranslated ones",
            ""),
    NAT_SHOWS(
            Reach.PATH,
            "2.6 and later",
            "a select group or pop_mpls recirculates the packet, after which rules see its translated addresses",
            ""),
    LOOKUP_AFTER_NAT(
            Reach.PATH, "2.6 and later", "a lookup after NAT in the same zone keeps the snat and dnat flags", ""),
    STALE_TRACKING(
            Reach.PATH,
            "2.7 to 3.7",
            "after ct or ct_clear in a clone or bucket, the original's ct_clear does nothing and a recirculation loses its ct fields",
            ""),
    ORDER_OF_COPIES(
            Reach.PATH,
            "2.5 and later",
            "the datapath decides in which order recirculated copies commit and look up connections",
            ""),
    OWN_LEARNED_FLOW(
            Reach.PATH,
            "all",
            "a packet can meet a flow that it has learned itself, if it is recirculated in between",
            ""),
    SHARED_BRANCHES(
            Reach.PATH,
            "2.12 and later",
            "both branches of check_pkt_larger are translated, so both learn, and the first uses up the stack and the action set",
            ""),
    QUEUE_STAYS(
            Reach.PATH, "all", "pop_queue goes back to the queue that the packet had at its last recirculation", ""),
    TABLE_OF_SET(
            Reach.PATH,
            "all",
            "a resubmit without a table in the action set looks up the table at which the recirculation or clone began",
            ""),
    RECIRCULATION_FIELDS(Reach.PATH, "all", "recirc_id and dp_hash change with a recirculation", "");

    private final Reach reach;
    private final String versions;
    private final String behaviour;
    private final String assumption;

    /** How far a quirk can take a packet from the model. */
    public enum Reach {
        /** The frames are the model's. Two sides agree if the same effects meet it on both. */
        UNSEEN,
        /** The effects that meet it may change or be lost. Again two sides agree if these are the same. */
        EFFECTS,
        /** The packet may go on to other rules. Two sides agree only if all the rules that it could get to do. */
        PATH
    }

    Quirk(Reach reach, String versions, String behaviour, String assumption) {
        this.reach = reach;
        this.versions = versions;
        this.behaviour = behaviour;
        this.assumption = assumption;
    }

    public Reach reach() {
        return reach;
    }

    /** Whether a verdict may take it for granted that the quirk does not matter. Otherwise it is undecided. */
    public boolean isAssumed() {
        return !assumption.isEmpty();
    }

    /** Whether a packet that meets it can be no proof of a difference. */
    public boolean spoilsEvidence() {
        return reach != Reach.UNSEEN && !isAssumed();
    }

    public String assumption() {
        return assumption;
    }

    public String describe() {
        return "in Open vSwitch" + (versions.equals("all") ? "" : " " + versions) + ", " + behaviour;
    }
}
