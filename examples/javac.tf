(* The heap of javac.hprof, for --with.
   Format: Java's HPROF, with headers of 12 bytes and compressed pointers
   Objects: 461048, of 23292824 bytes
   Words: 5823206, of 4 bytes each
   Cells grown to hold a header and their pointers: 0, by 0 words
   Made nil: 365 weak references to garbage, 0 pointers to no object *)

(* Surveyed. *)
NC := 461048;               (* cells *)
NMC := 59090;               (* marked cells *)
NGC := 401958;              (* garbage cells *)
NGB := 21404;               (* blocks of adjacent garbage cells *)
NMB := 21404;               (* blocks of adjacent marked cells *)
SIZEC := 356247/29545;      (* words per marked cell *)
NPC := 190921/59090;        (* pointers per marked cell *)
NNP := 43442/29545;         (* nil pointers per marked cell *)
NAPC := 104037/59090;       (* non-nil pointers per marked cell *)
NAP := 106741;              (* non-nil pointers, roots included *)
NIP := 2704;                (* roots *)
NIAP := 2704;               (* non-nil roots *)
NIPF := 2704;               (* roots outside the heap *)
NFP := 42197;               (* pointers to a higher cell, and non-nil roots *)
NBP := 64542;               (* pointers to a lower cell *)
NSP := 2;                   (* pointers into their own cell *)
NSF := 0;                   (* pointers to a later word of their own cell *)
NSW := 0;                   (* pointers to their own word *)
NBT := 21403;               (* marked blocks that follow garbage: break table entries *)
NBTHALF := 10701;           (* half of NBT, rounded down *)
NLC := 16;                  (* leading cells: marked, and below all garbage *)
NLW := 422;                 (* words of the leading cells *)
NLP := 1091;                (* pointers to the leading cells *)
NSLOT := 45516;             (* slots of the hash table *)
NSHIFT := 7;                (* address bits that the hash drops *)
NTIGHT := 0;                (* 1 if the free space limits the hash table *)
NIH := 0;                   (* interior headers pointed to, from below and from elsewhere counted apart *)
NWALK := 0;                 (* links passed to thread those interior headers *)
NREG := 187;                (* regions of equal cells *)
NMEET := 158;               (* regions with garbage just above their final top *)
NRC := 34465;               (* marked cells above their region's final top, which Two-Finger moves *)
NRW := 355572;              (* words of those cells *)
NRP := 48622;               (* pointers to those cells *)
NHP := 102016;              (* pointers above the first region's final top *)
NBLK := 181976;             (* words of the mark bitmap *)
NSKIP := 159652;            (* words of the mark bitmap that end in garbage *)
NCROSS := 18686;            (* boundaries between words of the mark bitmap that fall inside marked cells *)
NHELD := 0;                 (* cells that are held: alive with no pointer to update *)
NINNER := 0;                (* pointers into the middle of a cell *)
THREADS := 4;               (* workers of the parallel Compressor *)
NPAGE := 696;               (* pages that the marked cells fill *)
NFIRST := 618;              (* cells that hold the first word of a page *)
NRANK := 7166;              (* marked words below the pages' first words, in the same word of the bitmap *)
NBACK := 520;               (* words of the bitmap from those first words back to their cells' starts *)
NCUT := 585;                (* boundaries between pages that fall inside cells *)
NCUTLOW := 471;             (* those after a cell's fourth word *)
NCUTHIGH := 276;            (* those before the end of a cell's header and pointers *)
NGAP := 149812;             (* words of the mark bitmap that end in garbage between two cells of a page *)
NPAGE_W := 174;             (* the busiest worker's pages *)
NPIECE_W := 14699;          (* the busiest worker's cells, or pieces of cells *)
NWORD_W := 178176;          (* the busiest worker's words *)
NFIELD_W := 49457;          (* the busiest worker's pointers *)
NAP_W := 26607;             (* the busiest worker's non-nil pointers *)
NHEAD_W := 144;             (* the busiest worker's pieces that do not start their cell *)
NTAIL_W := 150;             (* the busiest worker's pieces that do not end their cell *)
NCUTLOW_W := 115;           (* the busiest worker's pieces that start after their cell's fourth word *)
NCUTHIGH_W := 71;           (* the busiest worker's pieces that end before their cell's header and pointers do *)
NGAP_W := 47490;            (* the busiest worker's words of the mark bitmap that end in garbage between two cells of a page *)

(* Measured, by compacting this heap. *)
NROLL_HW := 290;            (* rolls of the table *)
NWHOLE_HW := 290;           (* rolls that move all of it *)
NROLLW_HW := 55232;         (* words rolled *)
NSIFT_HW := 285393;         (* levels visited by heapsort *)
NPAIR_HW := 285374;         (* levels with two children *)
NRIGHT_HW := 139555;        (* levels where the right child is larger *)
NEARLY_HW := 1859;          (* sifts that stop above a leaf *)
NPROBE_HW := 1528196;       (* probes of the table *)
NUPPER_HW := 676900;        (* probes that choose the upper half *)
NROLL := 165;               (* rolls of the table *)
NWHOLE := 165;              (* rolls that move all of it *)
NLIFT := 141;               (* copies of the table in order *)
NROLLW := 7534;             (* words rolled *)
NLIFTW := 50132;            (* words copied in order *)
NORDER := 21402;            (* entries after the last descent *)
NDESC := 0;                 (* 1 if the table is out of order *)
NBEFORE := 0;               (* entries before the last descent *)
NRECORD := 0;               (* new maxima among those *)
NSORT := 0;                 (* entries sorted *)
NPARENT := 0;               (* half of those, rounded down *)
NSIFT := 0;                 (* levels visited by heapsort *)
NPAIR := 0;                 (* levels with two children *)
NRIGHT := 0;                (* levels where the right child is larger *)
NEARLY := 0;                (* sifts that stop above a leaf *)
NPROBE := 124237;           (* probes of the table *)
NUPPER := 88291;            (* probes that choose the upper half *)
NROLL_IX := 441;            (* rolls of the table *)
NWHOLE_IX := 152;           (* rolls that move all of it *)
NROLLW_IX := 85038;         (* words rolled *)
NSWAP_IX := 146;            (* swaps that restore the order *)
NPROBE_IX := 124237;        (* probes of the table *)
NUPPER_IX := 88291;         (* probes that choose the upper half *)
NPART := 14224;             (* partitions by Quicksort *)
NSCANUP := 193950;          (* keys compared going up *)
NSCANDOWN := 188590;        (* keys compared going down *)
NEXCH := 0;                 (* exchanges across a pivot *)
NSHORT := 6454;             (* partitions whose lower part is the shorter *)

(* In the paper's terms, rounded. Nothing above follows from these. *)
alpha := 0.1282;            (* the share of cells that are marked *)
beta := 0.5449;             (* the share of their pointers that are not nil *)
CLUSTERING := 0.5845;       (* the value that gives this NGB *)

(* Cannot take this heap: two-finger needs one region for each size of cell, but cells of 8 words lie among others; its time is for the same cells, grouped by size *)
(* Map of the heap: 2528 words a character; . is garbage, # is live, and a digit tenths live.
   999999999999##899969989888888888999#237996469899998897876752237#988545..134331222245761537533333
   323332511331323132151876215122232222231112943222225211311111113131217111111116516121317723222213
   222222223222222224..............................................................................
   ................................................................................................
   ..................................12224#9112214#########################96512221......2222224222
   235211112211221222221111222212222211321294222232...................22228131111111111111111212111
   1111111..13111122221222322221113111453432..4112222222224822113342341112113.172213122111111432331
   1112112222112212212111112111112112111111111111111.............2111111112112112121111111111121112
   1111111111111111111111111111111111111111111111111112111111......................................
   ...11211111111122311231111111111111111211111111112111111111111111111111211311211................
   ............111111111111111111111111111111111111111111111111111111111111111112111111111111111111
   112111111111111113111111111111111111111111111111111111111111111111111111.11111111111111111121111
   1221111111111211...111111111111....11111121311112444288888779#9111454454455465443111111111111111
   111........111...............................111111111111111111111111111111111111111111111111111
   11111111111111111111111111111111111121111111111111111111111111..11.12112211111111111111111111111
   1111111111111121................1111111111111111111112111111111111111111111111111111113444555452
   1111213111.1111111121...11111111111351121211.1111111111111113211......11111111111111111111111111
   1121111111111111111111111111111111111211118911111111311111111111211111..........................
   .......................1111111111111111111111111111111111111111111111111111111111131111111111111
   111111111111111112111111111111111111111111111111111111111111111111111111111111111111111111111111
   111111112211111111111111111111111111111111111111111111111111111111111111111111111111111111111111
   111111111111111111111111111111111111111111111111111111111111111111111111111111111111111111111111
   111111211122.13121111111112241111.1231111122211111114911231661111111111.........................
   ................................................................................................
*)
