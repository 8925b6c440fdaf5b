  Bits, Starts, Offsets: array of Address; { by block }
  PageStart, FirstCell, FirstMoved: array of Address; { by page }
  ToStart, PageWords, Pages: Address;
