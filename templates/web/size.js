import { work } from "./design.js";

work({ pause: 400 });
