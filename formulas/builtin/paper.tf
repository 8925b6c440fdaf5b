(* Section 4 of Cohen and Nicolau: 100000 cells of five words and two pointers, in alpha and beta.

   alpha is the share of cells that are marked, and beta the share of their pointers that are not
   nil. Cells are marked independently, and a pointer goes to any marked cell. Like the paper's NGB,
   these are means over large heaps: a count that grows more slowly than NC may be given as 0.
   Only pointers in roots and marked cells count. docs/paper.md says how close the means are. *)

(* What the paper chooses. Set any of these, and the rest follow. *)
NC := 100000; (* cells *)
SIZEC := 5; (* words in a marked cell, with its three header words; garbage is the same *)
NPC := 2; (* pointers in a marked cell *)
NIP := 1; (* initial pointers, or roots *)
LARGEST := 10*SIZEC; (* the largest cell *)
FULLSORT := 0; (* 1 makes `table` heapsort its whole break table, which no program does *)
CLUSTERING := 0; (* the chance that a cell shares the fate of the cell before it *)

(* Being means, the counts can be out by one: at alpha = 0 there is a block of garbage, and NGB is 0.
   So a condition fails only if it is out by more. *)
TOLERANCE := 1;

(* Table I. NGB is the paper's; its exact mean is (1 - alpha) + alpha*(1 - alpha)*(NC - 1). *)
NMC := alpha*NC; (* marked cells *)
NGC := NC - NMC; (* garbage cells *)
NGB := (1 - CLUSTERING)*alpha*(1 - alpha)*NC; (* blocks of adjacent garbage *)
NMB := alpha + NBT; (* blocks of adjacent marked cells *)
NAPC := beta*NPC; (* non-nil pointers per marked cell *)
NNP := NPC - NAPC; (* nil pointers per marked cell *)
NIAP := NIP; (* non-nil roots *)
NIPF := NIP; (* roots outside the heap *)
NAP := NIAP + NAPC*NMC; (* non-nil pointers, roots included *)
NSP := 0; (* pointers into their own cell *)
NBP := (NAPC*NMC - NSP)/2; (* pointers to a lower cell *)
NFP := NIAP + NBP; (* pointers to a higher cell, and non-nil roots *)

(* No pointer goes into the middle of a cell. *)
NSF := 0; (* pointers to a later word of their own cell *)
NSW := 0; (* pointers to their own word *)
NIH := 0; (* interior headers pointed to; from lower cells or roots and from elsewhere count apart *)
NWALK := 0; (* links passed to thread those headers *)
NINNER := 0; (* pointers into the middle of a cell *)

(* One root cannot reach every marked cell, so a cell that no lower one points to is held: it is
   alive with no pointer to update, and marking starts from it too. Their share is
   (1 - e^-NAPC)/NAPC, which this approximates. *)
NHELD := NMC/(1 + NAPC/2 + NAPC^2/12);

(* The break table, and the hash table of twice its size. *)
NBT := (1 - CLUSTERING)*alpha*(1 - alpha)*(NC - 1); (* marked blocks that follow garbage: its entries *)
NBTHALF := NBT/2; (* a survey rounds it down *)
NLC := 0; (* marked cells below all garbage, which stay *)
NLW := NLC*SIZEC; (* their words *)
NLP := NLC*NAPC; (* pointers to them *)
NSLOT := 2*NBT + 2; (* slots of the hash table: in a run, 1.5 to 3 per entry if there is room *)
NSHIFT := 0; (* address bits that the hash drops *)
NTIGHT := 0; (* 1 if there is no such room *)

(* Moving, sorting and searching are the measured steps: no survey determines them, so these are
   models. A name ends in _HW for haddon-waite, in _IX for table-indexed, and in nothing for table
   and table-fullsort.

   Moving the table needs SIZEC of 4 or more. Each entry comes with a hole of SIZEC/HOLEEND words,
   and the table moves once each time the live words have used up what it leaves of those holes.
   Since it grows meanwhile, it moves about 0.4 of its final length more than that. *)
HOLEEND := (1 - CLUSTERING)*alpha; (* the chance that a garbage cell is the last of its hole *)
NLIFTW := NMC*SIZEC*2*HOLEEND/(SIZEC - 2*HOLEEND) + 0.4*2*NBT; (* words copied in order *)
NLIFT := 0; (* such copies *)
NROLLW := 0; (* words rolled *)
NROLL := 0; (* rolls *)
NWHOLE := 0; (* rolls of the whole table *)

NROLLW_HW := NLIFTW;
NROLL_HW := 0;
NWHOLE_HW := 0;

(* Three-word entries fill over half of their holes once HOLEEND passes SIZEC/6. From there each live
   word displaces a word of the table, and nearly every entry ends up out of place. *)
NROLLW_IX := NMC*SIZEC*3*HOLEEND/max(3*HOLEEND, SIZEC - 3*HOLEEND) + 0.4*3*NBT;
NSWAP_IX := NBT*min(1, floor(6*HOLEEND/SIZEC)); (* swaps that restore the order *)
NROLL_IX := 0;
NWHOLE_IX := 0;

(* Sorting. The prefix that `table` sorts is the paper's bound, T/(SIZEC - 1). *)
NSORT := (1 - FULLSORT)*LARGEST/(SIZEC - 1) + FULLSORT*NBT; (* entries in the sorted prefix *)
NORDER := (1 - FULLSORT)*NBT; (* entries after the last descent *)
NDESC := 1; (* 1 if there is a descent *)
NBEFORE := NSORT/2; (* entries before it *)
NRECORD := NBEFORE/2; (* new maxima among them *)
NPARENT := NSORT/2; (* parents in the heap that sorts them *)
NSIFT := NSORT*(log2(NSORT + 2) - 1); (* levels that heapsort visits *)
NPAIR := NSIFT; (* those with two children *)
NRIGHT := NPAIR/2; (* those whose right child is the larger *)
NEARLY := NSIFT/200; (* sifts that stop above a leaf; fitted *)

NSIFT_HW := NBT*(log2(NBT + 2) - 1);
NPAIR_HW := NSIFT_HW;
NRIGHT_HW := NPAIR_HW/2;
NEARLY_HW := NSIFT_HW/200;

(* Quicksort with random pivots, on a table that is in order. One in random order would have
   NBT*(ln(NBT)/3 - 0.7) exchanges. *)
NPART := 2*NBT/3; (* partitions *)
NSHORT := 0.45*NPART; (* those whose lower part is the shorter; fitted *)
NSCANUP := NBT*(0.693*log2(NBT + 5) - 0.756); (* keys compared going up *)
NSCANDOWN := NSCANUP; (* and going down *)
NEXCH := 0; (* exchanges across a pivot *)

(* Searching. A slot of the hash table holds the target's own entry when blocks are short, and less
   than half an entry when they are long. *)
NPROBE_HW := (NAP - NLP)*log2(NBT + 2); (* probes of the binary search *)
NUPPER_HW := NPROBE_HW/2; (* those that go up *)
NPROBE := (NAP - NLP)*(1 - 0.65*alpha); (* probes within a hash slot; fitted *)
NUPPER := 0.85*NPROBE; (* those that go up; fitted *)
NPROBE_IX := NPROBE;
NUPPER_IX := NUPPER;

(* Two-Finger, in one region. *)
NREG := 1; (* regions of equal cells *)
NMEET := 1 - alpha; (* regions with garbage just above their final top *)
NRC := alpha*(1 - alpha)*(NC - 1); (* cells that move *)
NRW := NRC*SIZEC; (* their words *)
NRP := (1 - alpha)*NAP; (* pointers to them *)
NHP := NRP; (* pointers above the first region's final top *)

(* The Compressor, with 32 bits to a word. *)
NBLK := NC*SIZEC/32; (* words of the bitmap, each for a block of 32 words *)
NSKIP := (1 - alpha)*NBLK; (* blocks that end in garbage *)
NCROSS := NMC*(SIZEC - 1)/32; (* boundaries of blocks that fall inside marked cells *)

(* The Compressor by pages. A page is as likely to start at one word of a cell as at another. *)
PAGEWORDS := 1024; (* a run takes the system's page *)
THREADS := 4; (* workers *)
NPAGE := NMC*SIZEC/PAGEWORDS; (* pages that the live cells fill *)
NFIRST := NPAGE*min(1, PAGEWORDS/SIZEC); (* cells that hold a page's first word *)
NRANK := NPAGE*(31*alpha + (1 - alpha)*min(31, SIZEC - 1))/2; (* live words below those, in the block *)
NBACK := NFIRST*(min(SIZEC, PAGEWORDS) - 1)/64; (* blocks back to the start of each such cell *)
NCUT := NPAGE*(SIZEC - 1)/SIZEC; (* boundaries of pages that fall inside a cell *)
NCUTLOW := NPAGE*max(0, SIZEC - 4)/SIZEC; (* those after its fourth word *)
NCUTHIGH := NPAGE*(NPC + 2)/SIZEC; (* those before the end of its header and pointers *)
(* Blocks that end in garbage between two cells of a page. That leaves out the garbage at the heap's
   two ends, which at alpha = 0 is all of it. *)
NGAP := NSKIP;

(* _W marks the busiest worker's part. With many pages each, that is an equal share. *)
NPAGE_W := NPAGE/THREADS;
NPIECE_W := (NMC + NCUT)/THREADS; (* its cells or pieces of cells *)
NWORD_W := NMC*SIZEC/THREADS; (* its words *)
NFIELD_W := NMC*NPC/THREADS; (* its pointers *)
NAP_W := NMC*NAPC/THREADS;
NHEAD_W := NCUT/THREADS; (* its pieces that do not start their cell *)
NTAIL_W := NCUT/THREADS; (* those that do not end it *)
NCUTLOW_W := NCUTLOW/THREADS;
NCUTHIGH_W := NCUTHIGH/THREADS;
NGAP_W := NGAP/THREADS;
