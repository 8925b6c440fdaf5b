(* Section 4 of Cohen and Nicolau: 100000 cells of five words and two pointers, in alpha and beta.

   alpha is the share of cells that are marked, and beta the share of their pointers that are not
   nil. Cells are marked independently, and a pointer goes to any marked cell. Like the paper's NGB,
   these are means over large heaps: a count that grows more slowly than NC may be given as 0.
   docs/assumptions.md explains each one. *)

(* What the paper chooses. Set any of these, and the rest follow. *)
NC := 100000;
SIZEC := 5;
NPC := 2;
NIP := 1;
LARGEST := 10*SIZEC; (* the largest cell *)
FULLSORT := 0;       (* 1 makes `table` heapsort its whole break table *)
CLUSTERING := 0;     (* the chance that a cell shares the fate of the cell before it *)

(* Being means, the counts can be out by one: at alpha = 0 there is a block of garbage, and NGB is 0.
   So a condition fails only if it is out by more. *)
TOLERANCE := 1;

(* Table I. *)
NMC := alpha*NC;
NGC := NC - NMC;
NGB := (1 - CLUSTERING)*alpha*(1 - alpha)*NC;
NMB := alpha + NBT;
NAPC := beta*NPC;
NNP := NPC - NAPC;
NIAP := NIP;
NIPF := NIP;
NAP := NIAP + NAPC*NMC;
NSP := 0;
NBP := (NAPC*NMC - NSP)/2;
NFP := NIAP + NBP;

(* No pointer goes into the middle of a cell. *)
NSF := 0;
NSW := 0;
NIH := 0;
NWALK := 0;
NINNER := 0;

(* One root cannot reach every marked cell, so a cell that no lower one points to is held. That is
   a share (1 - e^-NAPC)/NAPC of them, which this approximates. *)
NHELD := NMC/(1 + NAPC/2 + NAPC^2/12);

(* The break table, and the hash table of twice its size. *)
NBT := (1 - CLUSTERING)*alpha*(1 - alpha)*(NC - 1);
NBTHALF := NBT/2;
NLC := 0;
NLW := NLC*SIZEC;
NLP := NLC*NAPC;
NSLOT := 2*NBT + 2;
NSHIFT := 0;
NTIGHT := 0;

(* Moving the table. Each entry comes with a hole of SIZEC/HOLEEND words, and the table moves once
   each time the live words have used up what it leaves of those holes. Since it grows meanwhile, it
   moves about 0.4 of its final length more than that. *)
HOLEEND := (1 - CLUSTERING)*alpha; (* the chance that a garbage cell is the last of its hole *)
NLIFTW := NMC*SIZEC*2*HOLEEND/(SIZEC - 2*HOLEEND) + 0.4*2*NBT;
NLIFT := 0;
NROLLW := 0;
NROLL := 0;
NWHOLE := 0;

NROLLW_HW := NLIFTW;
NROLL_HW := 0;
NWHOLE_HW := 0;

(* Three-word entries fill over half of their holes once HOLEEND passes SIZEC/6. From there each live
   word displaces a word of the table, and nearly every entry ends up out of place. *)
NROLLW_IX := NMC*SIZEC*3*HOLEEND/max(3*HOLEEND, SIZEC - 3*HOLEEND) + 0.4*3*NBT;
NSWAP_IX := NBT*min(1, floor(6*HOLEEND/SIZEC));
NROLL_IX := 0;
NWHOLE_IX := 0;

(* Sorting. The prefix that `table` sorts is the paper's bound, T/(SIZEC - 1). *)
NSORT := (1 - FULLSORT)*LARGEST/(SIZEC - 1) + FULLSORT*NBT;
NORDER := (1 - FULLSORT)*NBT;
NDESC := 1;
NBEFORE := NSORT/2;
NRECORD := NBEFORE/2;
NPARENT := NSORT/2;
NSIFT := NSORT*(log2(NSORT + 2) - 1);
NPAIR := NSIFT;
NRIGHT := NPAIR/2;
NEARLY := NSIFT/200;

NSIFT_HW := NBT*(log2(NBT + 2) - 1);
NPAIR_HW := NSIFT_HW;
NRIGHT_HW := NPAIR_HW/2;
NEARLY_HW := NSIFT_HW/200;

(* Quicksort with random pivots, on a table that is in order. One in random order would have
   NBT*(ln(NBT)/3 - 0.7) exchanges. *)
NPART := 2*NBT/3;
NSHORT := 0.45*NPART;
NSCANUP := NBT*(0.693*log2(NBT + 5) - 0.756);
NSCANDOWN := NSCANUP;
NEXCH := 0;

(* Searching. A slot of the hash table holds the target's own entry when blocks are short, and less
   than half an entry when they are long. *)
NPROBE_HW := (NAP - NLP)*log2(NBT + 2);
NUPPER_HW := NPROBE_HW/2;
NPROBE := (NAP - NLP)*(1 - 0.65*alpha);
NUPPER := 0.85*NPROBE;
NPROBE_IX := NPROBE;
NUPPER_IX := NUPPER;

(* Two-Finger, in one region. *)
NREG := 1;
NMEET := 1 - alpha;
NRC := alpha*(1 - alpha)*(NC - 1);
NRW := NRC*SIZEC;
NRP := (1 - alpha)*NAP;
NHP := NRP;

(* The Compressor, with 32 bits to a word. *)
NBLK := NC*SIZEC/32;
NSKIP := (1 - alpha)*NBLK;
NCROSS := NMC*(SIZEC - 1)/32;

(* The Compressor by pages. A page is as likely to start at one word of a cell as at another. *)
PAGEWORDS := 1024;
THREADS := 4;
NPAGE := NMC*SIZEC/PAGEWORDS;
NFIRST := NPAGE*min(1, PAGEWORDS/SIZEC);
NRANK := NPAGE*(31*alpha + (1 - alpha)*min(31, SIZEC - 1))/2;
NBACK := NFIRST*(min(SIZEC, PAGEWORDS) - 1)/64;
NCUT := NPAGE*(SIZEC - 1)/SIZEC;
NCUTLOW := NPAGE*max(0, SIZEC - 4)/SIZEC;
NCUTHIGH := NPAGE*(NPC + 2)/SIZEC;
NGAP := NSKIP; (* less the garbage at the heap's two ends, which at alpha = 0 is all of it *)

(* With many pages each, the busiest worker has an equal share. *)
NPAGE_W := NPAGE/THREADS;
NPIECE_W := (NMC + NCUT)/THREADS;
NWORD_W := NMC*SIZEC/THREADS;
NFIELD_W := NMC*NPC/THREADS;
NAP_W := NMC*NAPC/THREADS;
NHEAD_W := NCUT/THREADS;
NTAIL_W := NCUT/THREADS;
NCUTLOW_W := NCUTLOW/THREADS;
NCUTHIGH_W := NCUTHIGH/THREADS;
NGAP_W := NGAP/THREADS;
