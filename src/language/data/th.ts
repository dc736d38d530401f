/** Thai. */
import type { LanguageData } from "../language-data.ts";

export const th: LanguageData = {
  script: /[\u0e00-\u0e7f]/g,
  unspaced: true,
  stopWords: "ที่ และ ของ ใน เป็น มี การ ได้ คือ อะไร ใด ใคร อย่างไร เมื่อ ไหน กี่ เท่าไร ว่า จาก กับ ให้",
  questions: {
    small: `จะ ซึ่ง ถูก มา ไป อยู่ อีก บ้าง แล้ว ไหร่ เท่า เท่าใด ที่ไหน ทําไม อย่าง ยัง หรือ ไหม นี้ นั้น โดย
      แต่ ก็ ถึง สามารถ ความ สิ่ง ตอน เพราะ`,
    asking: "ชื่อ มีชื่อ เรียก ประเภท ชนิด แบบ ปี",
  },
};
